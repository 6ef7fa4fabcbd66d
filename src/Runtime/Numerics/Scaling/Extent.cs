using AlcLang.Runtime.Numerics.InteriorPoint;

namespace AlcLang.Runtime.Numerics.Scaling;

/// <summary>What is declared of a variable or a row, in the model's units. <c>Scale</c> is NaN unless it is given.</summary>
internal readonly record struct Extent(double Lower, double Upper, double Start, double Scale)
{
    public static Extent Free => new(double.NegativeInfinity, double.PositiveInfinity, 0, double.NaN);

    /// <summary>Stands for a row that cannot be evaluated yet.</summary>
    public static Extent Ignored => Free with { Start = double.NaN };

    public bool IsIgnored => double.IsNaN(Start);

    public double StartSize => Math.Abs(Start);

    /// <summary>The largest size that the bounds allow.</summary>
    public double Reach => Math.Max(Math.Abs(Lower), Math.Abs(Upper));

    /// <summary>The magnitude of the larger finite bound, or 0.</summary>
    public double BoundSize => Math.Max(double.IsFinite(Lower) ? Math.Abs(Lower) : 0, double.IsFinite(Upper) ? Math.Abs(Upper) : 0);

    /// <summary>The best guess at a scale before any function is known.</summary>
    public double Guess => Scale > 0 ? Scale : StartSize > 0 ? StartSize : Math.Min(1, Reach);

    /// <summary>
    /// A point to try for variable <paramref name="index"/>: at attempt 0 the start, just inside the bounds, and then
    /// points ever further from it, spread evenly by the golden ratio.
    /// </summary>
    public double Candidate(int attempt, int index, double scale)
    {
        double spread = attempt * 0.6180339887498949 + (index + 1) * (attempt + 1) * 0.4142135623730951;
        double share = spread - Math.Floor(spread);
        double value = attempt switch
        {
            0 => Start,
            1 => Start + 0.02 * scale * (0.5 + share),
            2 when double.IsFinite(Upper - Lower) && Upper - Lower <= 100 * scale => (Lower + Upper) / 2,
            2 => Start + scale,
            _ when attempt % 3 == 0 && double.IsFinite(Upper - Lower) => Lower + share * (Upper - Lower),
            _ => Start + scale * Math.Pow(2, attempt / 3) * (attempt % 3 == 1 ? share : 2 * share - 1),
        };
        return NonlinearProgram.Inside(value, Lower, Upper, scale, 0.01);
    }
}
