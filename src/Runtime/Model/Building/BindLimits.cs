namespace AlcLang.Runtime.Model;

/// <summary>How large a bound model may be. Past these, binding would take more than seconds or a gigabyte.</summary>
internal static class BindLimits
{
    /// <summary>The variables, constraints, lets, subsystems and links, together.</summary>
    public const int Elements = 2_000_000;

    /// <summary>The elements of all arrays, those of params included.</summary>
    public const int ArrayElements = 8_000_000;

    /// <summary>The nodes of the expression graph, with their operands and constants.</summary>
    public const int Terms = 12_000_000;

    /// <summary>The turns of all loops and the calls of functions on constants. A long body counts several times.</summary>
    public const int Steps = 200_000_000;

    /// <summary>The inputs of one extern, each element counted. A call's Hessian grows with their square.</summary>
    public const int ExternInputs = 2_000;

    /// <summary>Its outputs. Each has a stand-in of its own.</summary>
    public const int ExternOutputs = 100_000;

    /// <summary>The values of one catalogue, repeated ones included.</summary>
    public const int CatalogueValues = 1_000_000;

    /// <summary>The size of an index.</summary>
    public const int Index = 1_000_000_000;

    /// <summary>The length of a loop whose filter is answered from an index.</summary>
    public const int IndexedRange = 2_000_000;
}
