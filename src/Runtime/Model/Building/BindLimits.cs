namespace AlcLang.Runtime.Model;

/// <summary>How large a bound model may be.</summary>
/// <param name="Elements">The variables, constraints, lets, subsystems and links, together.</param>
/// <param name="ArrayElements">The elements of all arrays, those of params included.</param>
/// <param name="Terms">The nodes of the expression graph, with their operands and constants.</param>
/// <param name="Steps">The turns of all loops and the calls of functions on constants. A long body counts several times.</param>
/// <param name="HowToLift">What the user can do to have <see cref="Lifted"/> instead, for messages.</param>
internal sealed record BindLimits(int Elements, int ArrayElements, int Terms, long Steps, string? HowToLift)
{
    /// <summary>The inputs of one extern, each element counted. A call's Hessian grows with their square.</summary>
    public const int ExternInputs = 2_000;

    /// <summary>Its outputs. Each has a stand-in of its own.</summary>
    public const int ExternOutputs = 100_000;

    /// <summary>The values of one catalogue, repeated ones included.</summary>
    public const int CatalogueValues = 1_000_000;

    /// <summary>The size of an index.</summary>
    public const int Index = 1_000_000_000;

    /// <summary>Past these, binding would take more than seconds or a gigabyte, and a wrong range is the likelier cause.</summary>
    public static BindLimits Usual { get; } = new(2_000_000, 8_000_000, 12_000_000, 200_000_000, "give --allow-large");

    /// <summary>What arrays can hold, with room for the copies and slacks that a solve adds.</summary>
    public static BindLimits Lifted { get; } = new(500_000_000, 500_000_000, 1_000_000_000, long.MaxValue, null);

    /// <summary>The length of a loop whose filter is answered from an index.</summary>
    public int IndexedRange => Elements;

    /// <summary>A cure for passing a limit, with the way to lift it.</summary>
    public string Cure(string cure) => HowToLift is null ? cure : $"{cure}; or, if the size is meant, {HowToLift}";
}
