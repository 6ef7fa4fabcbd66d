namespace AlcLang;

public partial record SolveResult
{
    /// <summary>For each variable that ends on a bound, what that bound is worth. Only an optimum has any.</summary>
    public IReadOnlyDictionary<string, BoundResult> Bounds { get; internal init; } = new Dictionary<string, BoundResult>();

    /// <summary>
    /// How the optimum moves with each param, the largest elasticity first. Only an optimum has any, and only if
    /// <see cref="SolveOptions.Sensitivities"/> asked for them.
    /// </summary>
    public IReadOnlyDictionary<string, Sensitivity> Sensitivities { get; internal init; } = new Dictionary<string, Sensitivity>();

    /// <summary>The params that <see cref="Sensitivities"/> lacks, each with the reason in plain words.</summary>
    public IReadOnlyDictionary<string, string> ParamsLeftOut { get; internal init; } = new Dictionary<string, string>();
}

/// <summary>Which of its bounds a variable is on.</summary>
public enum BoundSide
{
    /// <summary>The lower one.</summary>
    Lower,

    /// <summary>The upper one.</summary>
    Upper,

    /// <summary>Both, since they are equal.</summary>
    Fixed,
}

/// <summary>One active bound at the optimum.</summary>
/// <param name="Side">Which bound it is.</param>
/// <param name="Price">
/// The rate at which the optimal objective changes as that bound grows. It is NaN for a fixed input of a tool, which
/// no call may vary.
/// </param>
public readonly record struct BoundResult(BoundSide Side, double Price)
{
    /// <summary>The unit of <see cref="Price"/>, if it has one.</summary>
    public string? PriceUnit { get; internal init; }
}

/// <summary>How the optimal objective moves with one param.</summary>
/// <param name="Derivative">The rate at which it changes as the param grows.</param>
/// <param name="Elasticity">The percent that it changes by for one percent of the param; NaN where the optimum is zero.</param>
public readonly record struct Sensitivity(double Derivative, double Elasticity)
{
    /// <summary>The unit of <see cref="Derivative"/>, if it has one.</summary>
    public string? Unit { get; internal init; }
}
