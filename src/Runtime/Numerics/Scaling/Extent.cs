using AlcLang.Runtime.Numerics.InteriorPoint;

namespace AlcLang.Runtime.Numerics.Scaling;

/// <summary>
/// What is declared of a variable or a row, in the model's units. <c>Scale</c> is NaN unless it is given.
/// </summary>
internal readonly record struct Extent(double Lower, double Upper, double Start, double Scale)
{
    // The fractional parts of the golden ratio and of the root of 2, whose multiples fill the unit interval evenly.
    private const double GoldenRatioPart = 0.6180339887498949;
    private const double RootOfTwoPart = 0.4142135623730951;

    // In scales: enough to step off a singular point, while staying near the start.
    private const double Perturbation = 0.02;

    // In scales: the middle of a wider range says little about where the variable belongs.
    private const double WidestInformativeRange = 100;

    // Later attempts take turns: anywhere in the range, above the start, on either side of it. Each round goes twice
    // as far.
    private const int AttemptsPerRound = 3;

    // How far inside its bounds a point lies, in scales or as a share of a narrow range (Ipopt's bound_push).
    private const double BoundPush = 0.01;

    public static Extent Free => new(double.NegativeInfinity, double.PositiveInfinity, 0, double.NaN);

    /// <summary>Stands for a row that cannot be evaluated yet.</summary>
    public static Extent Ignored => Free with { Start = double.NaN };

    public bool IsIgnored => double.IsNaN(Start);

    public double StartSize => Math.Abs(Start);

    /// <summary>The largest size that the bounds allow.</summary>
    public double LargestSize => Math.Max(Math.Abs(Lower), Math.Abs(Upper));

    /// <summary>The magnitude of the larger finite bound, or 0.</summary>
    public double BoundSize => Math.Max(FiniteSize(Lower), FiniteSize(Upper));

    /// <summary>The best guess at a scale before any function is known.</summary>
    public double Guess => this switch
    {
        { Scale: > 0 } => Scale,
        { StartSize: > 0 } => StartSize,
        _ => Math.Min(1, LargestSize),
    };

    /// <summary>
    /// A point to try for variable <paramref name="index"/>: at attempt 0 the start, just inside the bounds, and then
    /// points ever further from it, spread evenly by the golden ratio.
    /// </summary>
    public double Candidate(int attempt, int index, double scale)
    {
        double spread = attempt * GoldenRatioPart + (index + 1) * (attempt + 1) * RootOfTwoPart;
        double share = spread - Math.Floor(spread);
        double range = Upper - Lower;
        double value = attempt switch
        {
            0 => Start,
            1 => Start + Perturbation * scale * (0.5 + share),
            2 when double.IsFinite(range) && range <= WidestInformativeRange * scale => (Lower + Upper) / 2,
            2 => Start + scale,
            _ => Scattered(attempt, share, scale),
        };
        return NonlinearProgram.Inside(value, Lower, Upper, scale, BoundPush);
    }

    private static double FiniteSize(double bound) => double.IsFinite(bound) ? Math.Abs(bound) : 0;

    private double Scattered(int attempt, double share, double scale)
    {
        var (round, turn) = Math.DivRem(attempt, AttemptsPerRound);
        if (turn == 0 && double.IsFinite(Upper - Lower))
            return Lower + share * (Upper - Lower);
        double radius = scale * Math.Pow(2, round);
        double offset = turn == 1 ? share : 2 * share - 1;
        return Start + radius * offset;
    }
}
