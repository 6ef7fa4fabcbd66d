using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Numerics.Scaling;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>
/// How far one variable may go from the centre. Every holder of a copy finds the same box, since it follows from the
/// declaration, the settled scale and the agreed value alone.
/// </summary>
internal readonly struct TrustBox
{
    // A variable that keeps its sign moves in proportion to its value, down to this share of its scale.
    private const double LeastShareOfScale = 0.01;

    // A narrow range, rather than the value, says over what distance a variable matters.
    private const double RangesInSize = 2;

    // The two sides differ by up to this share, which takes a step off any symmetry that the start has.
    private const double Skew = 0.1;

    // In sizes. A probe is long enough for curvature to show beside the noise of differences, and stays local.
    private const double ProbeLength = 1e-3;

    private readonly Extent declared;
    private readonly double centre, below, above, share;
    private readonly bool shrinksBelow, shrinksAbove;

    /// <param name="declared">The bounds.</param>
    /// <param name="scale">From the survey of the start.</param>
    /// <param name="centre">The current value.</param>
    /// <param name="variable">Its index in the model.</param>
    public TrustBox(in Extent declared, double scale, double centre, int variable)
    {
        (this.declared, this.centre, share) = (declared, centre, Scatters.Share(variable));
        (shrinksBelow, shrinksAbove) = (declared.Lower > 0, declared.Upper < 0);
        double size = Math.Max(Math.Abs(centre), shrinksBelow || shrinksAbove ? LeastShareOfScale * scale : scale);
        size = Math.Min(size, RangesInSize * (declared.Upper - declared.Lower));
        double skew = Skew * (2 * share - 1);
        (below, above) = (size * (1 - skew), size * (1 + skew));
    }

    /// <summary>Toward zero a variable that keeps its sign is divided by as much as it is multiplied the other way.</summary>
    public (double Lower, double Upper) Bounds(double radius) => (
        Math.Max(declared.Lower, centre - below * radius / (1 + (shrinksBelow ? radius * Shrinkage(below) : 0))),
        Math.Min(declared.Upper, centre + above * radius / (1 + (shrinksAbove ? radius * Shrinkage(above) : 0))));

    /// <summary>The radius whose box just reaches a value.</summary>
    public double RadiusOf(double value)
    {
        var (side, shrinks) = value < centre ? (below, shrinksBelow) : (above, shrinksAbove);
        double plain = Math.Abs(value - centre) / side;
        return shrinks ? plain / (1 - plain * Shrinkage(side)) : plain;
    }

    /// <summary>A value a little aside, in no pattern.</summary>
    public double Probe()
    {
        double step = ProbeLength * (share < 0.5 ? -below * (1 - share) : above * share);
        return centre + step > declared.Lower && centre + step < declared.Upper ? centre + step : centre - step;
    }

    private double Shrinkage(double side) => side / Math.Abs(centre);
}
