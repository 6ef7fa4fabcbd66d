namespace AlcLang.Runtime.Offsets;

/// <summary>How far from its start a variable matters.</summary>
/// <param name="Start">The declared start.</param>
/// <param name="Confinement">The farthest that it can go at all.</param>
/// <param name="Distance">The largest that is known so far, or 0.</param>
internal readonly record struct Reach(double Start, double Confinement, double Distance = 0)
{
    // From here on an offset takes half of the default tolerance's six digits. It is just short of a thousand so that
    // rounding does not decide for a model of round numbers.
    private const double LeastOffset = 990;

    // One that has been found stays one down to here, whatever its neighbours ask. It would else ask its whole size of
    // them in turn, and one moderate offset would hide all the large ones.
    private const double LeastKeptOffset = 30;

    // A distance below this share of the start is what rounding left of zero.
    private const double Rounding = 1e-14;

    private bool WasOffset { get; init; }

    /// <summary>Whether the start is an offset rather than a size.</summary>
    public bool IsOffset => MayBeOffset && Distance > 0;

    /// <summary>Whether it is an offset, or could yet turn out to be one.</summary>
    public bool MayBeOffset => Start != 0 && Confinement > 0 && (WasOffset ? LeastKeptOffset : LeastOffset) * Distance <= Math.Abs(Start);

    /// <summary>The move to reckon with: for an ordinary variable, the scale that it will get.</summary>
    public double Move => Math.Min(MayBeOffset || Start == 0 ? Distance : Math.Abs(Start), Confinement);

    public static bool IsShort(double distance, double start) => LeastOffset * distance <= Math.Abs(start);

    public Reach With(double distance) =>
        distance > Math.Max(Distance, Rounding * Math.Abs(Start)) ? this with { Distance = distance, WasOffset = IsOffset } : this;
}
