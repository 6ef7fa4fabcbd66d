namespace AlcLang.Runtime.Results.Prices;

/// <summary>How a <see cref="SlopeSearch"/> treats one kind of function.</summary>
internal sealed record SlopeSteps
{
    // A param of zero says nothing of its unit, and may first matter at this many of them.
    private const double ReachOfZero = 1e6;

    /// <summary>Equations have every digit, and can be evaluated anywhere.</summary>
    public static SlopeSteps ForEquations { get; } = new()
    {
        First = 1e-5,
        Shortest = 2e-13,
        Longest = 0.1,
        WantedError = 1e-5,
        AcceptedError = 1e-3,
        Negligible = 1e-6,
    };

    /// <summary>A tool may print five digits, each try costs calls, and none should stray far.</summary>
    public static SlopeSteps ForTools { get; } = new()
    {
        First = 1e-2,
        Shortest = 2e-6,
        Longest = 0.1,
        WantedError = 1e-3,
        AcceptedError = 1e-2,
        Negligible = 1e-3,
        MayBeRounded = true,
    };

    /// <summary>As a share of the value.</summary>
    public required double First { get; init; }

    /// <summary>As a share of the value. A step this short is the last.</summary>
    public required double Shortest { get; init; }

    /// <summary>As a share of the <see cref="ReachFrom">reach</see>.</summary>
    public required double Longest { get; init; }

    /// <summary>The relative error that ends the search.</summary>
    public required double WantedError { get; init; }

    /// <summary>The largest relative error of a slope that is reported.</summary>
    public required double AcceptedError { get; init; }

    /// <summary>An error in the elasticity that will do whatever the slope, which may be zero.</summary>
    public required double Negligible { get; init; }

    /// <summary>Whether the function may round its argument, so that a step without effect proves nothing.</summary>
    public bool MayBeRounded { get; init; }

    /// <summary>
    /// The longest move from a value that may be needed to see what it does. A tiny one may be added to far more.
    /// </summary>
    public double ReachFrom(double value)
    {
        if (MayBeRounded)
            return value == 0 ? 1 : Math.Abs(value);
        return value == 0 ? ReachOfZero : Math.Max(1, Math.Abs(value));
    }
}
