namespace AlcLang.Runtime.Kinks;

/// <summary>Which way the objective and the constraints would like a quantity to go.</summary>
[Flags]
internal enum Push
{
    None = 0,
    Down = 1,
    Up = 2,

    /// <summary>Either way, or a way that depends on the design.</summary>
    Both = Down | Up,
}

internal static class Pushes
{
    /// <summary>The push on a quantity, of which this multiple is pushed so.</summary>
    public static Push Through(this Push push, double factor) => (push, factor) switch
    {
        (Push.None, _) or (_, 0) => Push.None,
        (_, > 0) => push,
        (Push.Down, < 0) => Push.Up,
        (Push.Up, < 0) => Push.Down,
        _ => Push.Both,
    };
}
