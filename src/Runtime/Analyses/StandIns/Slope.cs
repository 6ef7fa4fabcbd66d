using AlcLang.Runtime.Files;

namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>How a slope was found. Checkpoints store these numbers.</summary>
internal enum Stencil
{
    /// <summary>Not at all: it is the stand-in's own prediction.</summary>
    Guessed = 0,

    /// <summary>Likewise, since the tool fails on both sides.</summary>
    Failed = 1,

    Forward = 2,
    Central = 3,

    /// <summary>Of second order like a central difference, from two points on the side that has room.</summary>
    OneSided = 4,

    /// <summary>The tool gave it, or the input is constant or has no effect.</summary>
    Exact = 5,
}

/// <summary>What is known of one output along one input.</summary>
/// <param name="Value">The first derivative.</param>
/// <param name="Stencil">How it was found.</param>
/// <param name="Step">The signed step of the difference.</param>
/// <param name="Second">The second derivative, from a stencil of second order.</param>
internal readonly record struct Slope(double Value, Stencil Stencil, double Step = 0, double Second = 0)
{
    public bool IsMeasured => Stencil >= Stencil.Forward;

    public bool IsSecondOrder => Stencil is Stencil.Central or Stencil.OneSided;

    /// <summary>A forward difference is, to second order, the slope half a step away.</summary>
    public double Offset => Stencil == Stencil.Forward ? Step / 2 : 0;

    /// <summary>The deviation of the slope for a unit deviation of the values: the norm of the stencil's weights.</summary>
    public double NoiseGain => Stencil switch
    {
        Stencil.Forward => Math.Sqrt(2) / Math.Abs(Step),
        Stencil.Central => Math.Sqrt(0.5) / Math.Abs(Step),
        Stencil.OneSided => Math.Sqrt(6.5) / Math.Abs(Step),
        Stencil.Exact => 0,
        _ => double.PositiveInfinity,
    };

    /// <summary>The same for the second derivative.</summary>
    public double SecondNoiseGain => Math.Sqrt(6) / (Step * Step);

    /// <summary>The error of truncation, for a function with these second and third derivatives.</summary>
    public double Truncation(double second, double third) => Stencil switch
    {
        Stencil.Forward => Math.Abs(Step) * second / 2,
        Stencil.Central => Step * Step * third / 6,
        Stencil.OneSided => Step * Step * third / 3,
        _ => 0,
    };

    public Slope Carry(Wire wire) => new(wire.Value(Value), wire.Value(Stencil), wire.Value(Step), wire.Value(Second));
}
