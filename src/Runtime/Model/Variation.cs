namespace AlcLang.Runtime.Model;

/// <summary>Narrower bounds for one variable.</summary>
internal readonly record struct VariableRange(int Variable, double Lower, double Upper)
{
    public bool IsFixed => Lower == Upper;
}

/// <summary>How one solve of a study differs from the model as it was declared.</summary>
/// <param name="Starts">A start for each variable, or null for the declared ones.</param>
/// <param name="Ranges">The variables that are held more narrowly.</param>
internal sealed record Variation(double[]? Starts, VariableRange[] Ranges)
{
    public static Variation None { get; } = new(null, []);

    public void ApplyTo(List<Variable> variables)
    {
        for (int index = 0; index < Starts?.Length; index++)
            variables[index] = variables[index] with { Start = Starts[index] };
        foreach (var (index, lower, upper) in Ranges)
        {
            double start = Math.Clamp(variables[index].Start, lower, upper);
            variables[index] = variables[index] with { Lower = lower, Upper = upper, Start = start };
        }
    }
}
