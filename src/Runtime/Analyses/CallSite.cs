namespace AlcLang.Runtime.Analyses;

/// <summary>One call of a tool in a model: a node of the graph, with an output for each of the tool's.</summary>
internal sealed class CallSite
{
    /// <summary>Stands for the caller of an analysis that belongs to no subsystem.</summary>
    public const int Nobody = -1;

    public CallSite(Analysis analysis, InputRange[] inputs, int depth = 0)
    {
        (Analysis, Inputs, Depth) = (analysis, inputs, depth);
        HessianPattern = [.. Enumerable.Range(0, inputs.Length).SelectMany(PairsOfRow)];
        Outputs = [.. Enumerable.Range(0, analysis.Declaration.Outputs.Length).Select(output => new AnalysisKernel(this, output))];
    }

    public Analysis Analysis { get; }

    public InputRange[] Inputs { get; }

    /// <summary>The longest chain of other calls that its inputs wait for.</summary>
    public int Depth { get; }

    /// <summary>The whole lower triangle, row by row.</summary>
    public int[] HessianPattern { get; }

    public AnalysisKernel[] Outputs { get; }

    /// <summary>Makes constants of the inputs that are one of these variables, so that they cost no differences.</summary>
    public void Hold(IReadOnlySet<int> variables)
    {
        for (int input = 0; input < Inputs.Length; input++)
        {
            if (Inputs[input].Choice is { } variable && variables.Contains(variable))
                Inputs[input] = InputRange.Constant;
        }
    }

    private static IEnumerable<int> PairsOfRow(int row) => Enumerable.Range(0, row + 1).SelectMany(column => new[] { row, column });
}

/// <summary>What the model says of one input.</summary>
/// <param name="Lower">The bound of a variable, in any unit; of another expression none is known.</param>
/// <param name="Upper">Likewise.</param>
/// <param name="Typical">The size that its declaration suggests, or 0 for such an expression.</param>
internal readonly record struct InputRange(double Lower, double Upper, double Typical)
{
    // An input this share of its size from a bound is on it, but for the barrier.
    private const double BoundShare = 1e-6;

    public static InputRange Unknown => new(double.NegativeInfinity, double.PositiveInfinity, 0);

    /// <summary>An input that is never varied: it may be a count or a switch.</summary>
    public static InputRange Constant => new(0, 0, 0);

    /// <summary>The variable that the input is, if that takes whole numbers or catalogue values; otherwise null.</summary>
    public int? Choice { get; init; }

    public bool IsConstant => Lower == Upper;

    /// <summary>Whether the bounds keep it away from zero, so that it matters in proportion to its value.</summary>
    public bool KeepsSign => Lower > 0 || Upper < 0;

    public bool Contains(double value) => value >= Lower && value <= Upper;

    public bool IsAtBound(double value, double size) => Math.Min(value - Lower, Upper - value) <= BoundShare * size;
}
