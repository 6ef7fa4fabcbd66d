namespace AlcLang.Runtime.Offsets;

/// <summary>How a node follows one of its operands, to second order. A move is the operand's, a change the node's.</summary>
internal readonly record struct Sensitivity(double Slope, double Curvature)
{
    public static Sensitivity Unknown => new(double.NaN, double.NaN);

    public bool IsFlat => Slope == 0 && Curvature == 0;

    /// <summary>The most that a move to either side changes the node by.</summary>
    public double ChangeBy(double move) => (Math.Abs(Slope) + Math.Abs(Curvature) * move / 2) * move;

    /// <summary>The same by the slope alone, if there is one. The square of a move that is far too long would dwarf all else.</summary>
    public double LeadingChangeBy(double move) => Slope == 0 ? ChangeBy(move) : Math.Abs(Slope) * move;

    /// <summary>The inverse of <see cref="ChangeBy"/>.</summary>
    public double MoveFor(double change) => change == 0 ? 0 : MoveToRise(Math.Abs(Slope), Math.Abs(Curvature), change);

    /// <summary>The operand's room, given the node's.</summary>
    public Room RoomWithin(Room room) => new(RoomAlong(-Slope, room), RoomAlong(Slope, room));

    /// <summary>The move forward at which a parabola from zero passes a height; infinite if it never does.</summary>
    private static double MoveToRise(double slope, double curvature, double height)
    {
        if (double.IsPositiveInfinity(height))
            return height;
        if (curvature == 0)
            return slope > 0 ? height / slope : double.PositiveInfinity;
        double discriminant = slope * slope + 2 * curvature * height;
        if (slope > 0 && discriminant >= 0)
            return 2 * height / (slope + Math.Sqrt(discriminant));
        return curvature > 0 ? (Math.Sqrt(discriminant) - slope) / curvature : double.PositiveInfinity;
    }

    private double RoomAlong(double slope, Room room) =>
        Math.Min(MoveToRise(slope, Curvature, room.Above), MoveToRise(-slope, -Curvature, room.Below));
}
