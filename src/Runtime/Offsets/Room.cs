namespace AlcLang.Runtime.Offsets;

/// <summary>How far a quantity can fall and rise from its start before something is in the way.</summary>
internal readonly record struct Room(double Below, double Above)
{
    public static Room Unlimited => new(double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>The way to the nearer limit.</summary>
    public double Least => Math.Min(Below, Above);

    /// <summary>The way to the nearer limit that is not touched already.</summary>
    public double LeastOpen => Math.Min(InfiniteIfZero(Below), InfiniteIfZero(Above));

    /// <summary>The way to the farther limit, of those that exist; or 0.</summary>
    public double LargestFinite => Math.Max(ZeroIfInfinite(Below), ZeroIfInfinite(Above));

    public static Room Between(double lower, double value, double upper) =>
        new(Math.Max(0, value - lower), Math.Max(0, upper - value));

    /// <summary>Unlimited where the objective falls, and just the allowance where it rises.</summary>
    public static Room Downhill(double slope, double allowance) =>
        new(slope < 0 ? allowance : double.PositiveInfinity, slope > 0 ? allowance : double.PositiveInfinity);

    public Room Within(Room other) => new(Math.Min(Below, other.Below), Math.Min(Above, other.Above));

    private static double InfiniteIfZero(double way) => way == 0 ? double.PositiveInfinity : way;

    private static double ZeroIfInfinite(double way) => double.IsInfinity(way) ? 0 : way;
}
