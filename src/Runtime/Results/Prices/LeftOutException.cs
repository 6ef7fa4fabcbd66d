namespace AlcLang.Runtime.Results.Prices;

/// <summary>A param gets no sensitivity. The message is the reason that the result gives.</summary>
internal sealed class LeftOutException(string reason) : Exception(reason)
{
    public static LeftOutException Structural() => new("sets a size, an index or a filter");

    public static LeftOutException NotSettable() => new("cannot be set");

    public static LeftOutException NotFinite() => new("is not a finite number");

    public static LeftOutException TooLong(int most) => new(FormattableString.Invariant($"has more than {most} values"));

    public static LeftOutException NotSmooth() => new("is at a kink, a jump or the edge of what the model allows");

    public static LeftOutException RoughTool(string tool) =>
        new($"'{tool}' fails, jumps or is too noisy beside the optimum");

    public static LeftOutException Breakdown() => new("a tool or its worker broke down");

    public static LeftOutException OutOfCalls() => new("needs more calls than the limit leaves");

    public static LeftOutException Stopped() => new("the solve was stopped first");
}
