namespace AlcLang.Compiler;

/// <summary>How large a model's text may be. They bound the compiler's time, its memory and the depth of its recursion.</summary>
internal static class Limits
{
    public const int Characters = 4_000_000;

    public const int Tokens = 1_000_000;

    /// <summary>The main file and all that it imports. The other limits count them together.</summary>
    public const int Files = 1_000;

    /// <summary>Brackets, blocks, signs, powers and conditionals within one another.</summary>
    public const int Nesting = 200;

    /// <summary>Operations within one another, through the functions that they call.</summary>
    public const int Depth = 1_000;

    /// <summary>The indices that are in force at once.</summary>
    public const int Indices = 16;

    /// <summary>The inputs of one <c>interpolate</c>. A value costs four times as much with each.</summary>
    public const int Axes = 4;

    /// <summary>The names and binary operators written in expressions, in the whole model.</summary>
    public const int Operations = 300_000;

    /// <summary>The operations that calls of functions on variables, arrays or units expand to, in the whole model.</summary>
    public const int Expansion = 200_000;

    /// <summary>Most become a field or a method of a class, which has room for 65,535.</summary>
    public const int Statements = 50_000;

    /// <summary>The errors, and the warnings, that one run reports.</summary>
    public const int Diagnostics = 100;
}
