namespace AlcLang.Runtime.Numerics.Functions;

/// <summary>One application of an analysis, as one subproblem sees it.</summary>
/// <param name="Subsystem">The subsystem that evaluates it, or <see cref="Nobody"/>.</param>
/// <param name="Inputs">For each input that is a plain variable, its bounds and typical size; otherwise infinite bounds and NaN.</param>
internal sealed record CallSite(int Subsystem, (double Lower, double Upper, double Scale)[] Inputs)
{
    /// <summary>Stands for the caller of an analysis that belongs to no subsystem.</summary>
    public const int Nobody = -1;
}
