namespace AlcLang;

/// <summary>
/// The state after one outer iteration. Where the optimum depends on outside analyses, an iteration is one trial
/// design, and its figures are those of the design that is kept after it, from real calls.
/// </summary>
/// <param name="Outer">Its number, from 1.</param>
/// <param name="Rounds">The rounds spent so far.</param>
/// <param name="Objective">The objective, with each subsystem at its own copies.</param>
/// <param name="Inconsistency">
/// The largest scaled value of a linking constraint; with analyses, the largest relative violation of any constraint.
/// </param>
/// <param name="Stationarity">
/// The largest scaled imbalance of the prices on a linked quantity; with analyses, the KKT residual of that name at
/// the design last tested, or NaN.
/// </param>
/// <param name="MaxWeight">The largest scaled penalty weight; NaN with analyses.</param>
public sealed record Iteration(
    int Outer, int Rounds, double Objective, double Inconsistency, double Stationarity, double MaxWeight)
{
    /// <summary>Whether it is a trial design. Only those have no weight, which a stored result tells too.</summary>
    internal bool IsTrial => double.IsNaN(MaxWeight);
}
