namespace AlcLang.Runtime.Coordination.Paper;

/// <summary>What tells the paper's three methods apart.</summary>
/// <param name="Method">Which one it is.</param>
/// <param name="Beta">The growth of a weight, in equation 25.</param>
/// <param name="Gamma">The decrease that spares a weight from growing.</param>
/// <param name="Tolerance">The user's.</param>
internal sealed record Variant(SolveMethod Method, double Beta, double Gamma, double Tolerance)
{
    // The paper's recommendations, for an exact inner loop and for the other two.
    private const double ExactBeta = 2.2, ExactGamma = 0.4;
    private const double InexactBeta = 2, InexactGamma = 0.5;

    // Section 5.2: an exact inner loop ends at a hundredth of the outer tolerance.
    private const double InnerAccuracy = 100;

    // An inexact one begins this loosely, and tightens by at most the second at a time.
    private const double LoosestInnerTolerance = 1e-2;
    private const double FastestTightening = 10;

    // Outer iterations without progress before a point is tested anyway. Those of one sweep wander for longer.
    private const int UsualPatience = 100, AlternatingPatience = 1000;

    public bool IsExact => Method == SolveMethod.Exact;

    public bool SweepsOnce => Method == SolveMethod.Alternating;

    public int Patience => SweepsOnce ? AlternatingPatience : UsualPatience;

    public double FirstInnerTolerance => IsExact ? Tolerance / InnerAccuracy : LoosestInnerTolerance;

    public static Variant Of(SolveOptions options)
    {
        var (beta, gamma) = options.Method == SolveMethod.Exact ? (ExactBeta, ExactGamma) : (InexactBeta, InexactGamma);
        return new Variant(options.Method, options.Beta ?? beta, options.Gamma ?? gamma, options.Tolerance);
    }

    /// <summary>The inner loop need be no more accurate than the penalty on the largest gap.</summary>
    public double NextInnerTolerance(double current, double inconsistency)
    {
        double wanted = Math.Clamp(inconsistency * inconsistency, current / FastestTightening, current);
        return Math.Max(Tolerance / InnerAccuracy, wanted);
    }
}
