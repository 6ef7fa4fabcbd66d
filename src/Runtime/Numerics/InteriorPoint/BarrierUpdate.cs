namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>Fiacco and McCormick's falling barrier parameter, and a way back up when bounds block the steps.</summary>
internal static class BarrierUpdate
{
    // A barrier problem is solved at an error of this many times its parameter (barrier_tol_factor).
    private const double ToleranceFactor = 10;

    // The parameter falls by this (mu_linear_decrease_factor), or to its power 1.5 if that is less.
    private const double LinearDecrease = 0.2;

    // A warm start is near its solution, so it skips ahead: fewer barrier problems, for a less central iterate.
    private const double WarmDecrease = 0.01;

    // Above this the barrier already keeps the iterate off the bounds, and short steps have another cause.
    private const double LargestToRaise = 0.01 * InteriorPointSolver.FirstBarrier;

    // A raise goes to this share of the parameter's square root, and up by at least this factor.
    // A higher one frees the iterate sooner, and leaves more barrier problems to solve again.
    private const double RaisedShareOfRoot = 0.1;
    private const double LeastIncrease = 10;

    public static bool IsSolved(double error, double barrier) => error <= ToleranceFactor * barrier;

    public static double Lowered(double barrier) => barrier * Math.Min(LinearDecrease, Math.Sqrt(barrier));

    /// <summary>Where a warm start begins, given the parameter at which the last solve ended.</summary>
    public static double Resumed(double barrier) => Math.Min(WarmDecrease * barrier, Lowered(barrier));

    public static bool MayRaise(double barrier) => barrier < LargestToRaise;

    public static double Raised(double barrier) =>
        Math.Clamp(Math.Sqrt(barrier) * RaisedShareOfRoot, LeastIncrease * barrier, InteriorPointSolver.FirstBarrier);
}
