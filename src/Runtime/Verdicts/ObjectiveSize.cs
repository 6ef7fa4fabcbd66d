namespace AlcLang.Runtime.Verdicts;

/// <summary>What counts as a large or a small change in the objective, in the model's units.</summary>
/// <param name="scale">How much one variable typically moves it, at the start.</param>
/// <param name="variables">How many variables move it.</param>
/// <param name="first">Its value at the start.</param>
/// <param name="declared">Its value before the start was moved off its bounds, where that can be had.</param>
internal sealed class ObjectiveSize(double scale, int variables, double first, Lazy<double>? declared = null)
{
    // An optimum of zero has no size of its own, and is measured by this share of what one variable moves it by.
    private const double FloorShare = 1e-3;

    // How far the point judged may lower that floor. Further down, no solver could meet the tolerance.
    private const double LeastFloorShare = 1e-9;

    // An objective has vanished at this share of its first value.
    private const double VanishedShare = 1e-6;

    // An objective below both, the second as a share of its swing, is zero but for the rounding of its variables.
    private const double RoundedZero = 1e-9;
    private const double SquaredRounding = 1e-28;

    // The slopes of such an objective are rounding too, which this share of its swing excuses.
    private const double RoundingFloorShare = 1e-7;

    // Half the square of a violation that is all but rounding.
    private const double LeastViolation = 1e-24;

    private readonly double firstFloor = FirstFloor(scale);
    private double floor = FirstFloor(scale);

    /// <summary>For half the sum of the squares of the scaled violations, which counts however small it is.</summary>
    public static ObjectiveSize OfViolation() => new(1, 1, 0) { floor = LeastViolation };

    public double Scale => scale;

    public int Variables => variables;

    public double First => first;

    /// <summary>
    /// One variable's share of an objective that has come to this value. A constant in the objective must not inflate
    /// it, so it is capped by how far the objective moves; nor must a wild start, so it is capped by the value.
    /// </summary>
    public double UnitAt(double objective)
    {
        double movement = Math.Max(scale, Math.Abs(objective - first) / variables);
        double share = Math.Min(Math.Abs(objective) / variables, movement);

        // Most objectives are above the floor, and need no evaluation of the declared start.
        if (share > floor)
            return share;
        double least = HasOwnSize(objective) ? Math.Min(floor, LeastFloorShare * firstFloor) : floor;
        return share > least ? share : least;
    }

    /// <summary>Suits the floor to the swing at the point being judged, where that is less than at the start.</summary>
    public void Observe(double objective, double swing)
    {
        // Without an objective there is nothing for a wild start to inflate.
        if (swing is not (> 0 and < double.PositiveInfinity))
            return;
        floor = Math.Clamp(FloorShare * swing, LeastFloorShare * firstFloor, firstFloor);
        if (Math.Abs(objective) <= Math.Min(RoundedZero, SquaredRounding * swing))
            floor = Math.Max(floor, RoundingFloorShare * swing);
    }

    /// <summary>Whether the objective has fallen from its start by this many times its scale, and far below zero.</summary>
    public bool HasFallenBy(double factor, double objective) => objective < Math.Min(0, first) - factor * scale * variables;

    /// <summary>A variable with a large offset inflates every swing, so the floor is only for an objective that has vanished.</summary>
    private bool HasOwnSize(double objective) => Outlasts(objective, first) || (declared is not null && Outlasts(objective, declared.Value));

    private bool Outlasts(double objective, double start) =>
        Math.Abs(start) > LeastFloorShare * firstFloor && Math.Abs(objective) > VanishedShare * Math.Abs(start);

    // Never above 1, since a wild start would inflate it. Only a damaged checkpoint holds a negative scale.
    private static double FirstFloor(double scale) => scale < 0 ? throw new ArgumentOutOfRangeException(nameof(scale)) : Math.Min(FloorShare * scale, 1);
}
