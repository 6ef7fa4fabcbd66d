using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Verdicts;

/// <summary>Feasible designs one after another, each far better than the last: the evidence for <c>unbounded</c>.</summary>
internal sealed class Trail(BoundModel model)
{
    /// <summary>
    /// Each design has outrun the scales of the one before, so an optimum that lies before the last is found on the way.
    /// </summary>
    public const int Length = 4;

    // A leg of this share of the one before goes on. Toward an asymptote it is smaller by orders of magnitude.
    private const double SustainedShare = 0.5;

    // A move below this share of what it moves is the barrier's doing, or rounding.
    private const double NoticeableShare = 0.01;

    private readonly List<(double Objective, VariableMeasure[] Variables, ConstraintMeasure[] Constraints)> designs = [];

    public int Count => designs.Count;

    /// <summary>Whether the objective goes on falling, while no variable or constraint goes on toward a bound.</summary>
    public bool IsOpen
    {
        get
        {
            if (designs is not [.., var first, var second, var third])
                return false;
            return GoesOn(first.Objective, second.Objective, third.Objective, size: 0) < 0
                && !Enumerable.Range(0, model.Variables.Count).Any(IsVariableStopped)
                && !Enumerable.Range(0, model.Constraints.Count).Any(IsRowStopped);

            bool IsVariableStopped(int k)
            {
                double last = third.Variables[k].Value;
                int direction = GoesOn(first.Variables[k].Value, second.Variables[k].Value, last, Math.Abs(last));
                return Nears(model.Variables[k].Lower, model.Variables[k].Upper, direction);
            }

            bool IsRowStopped(int k)
            {
                var (row, last) = (model.Constraints[k], third.Constraints[k]);
                int direction = GoesOn(first.Constraints[k].MovingValue, second.Constraints[k].MovingValue, last.MovingValue, last.MovingTerm);
                return !row.IsEquality && Nears(row.Lower, row.Upper, direction);
            }
        }
    }

    public void Add(double objective, VariableMeasure[] variables, ConstraintMeasure[] constraints) => designs.Add((objective, variables, constraints));

    public void Clear() => designs.Clear();

    /// <summary>The sign of a move that both legs share, or 0.</summary>
    private static int GoesOn(double first, double second, double third, double size)
    {
        double before = second - first, after = third - second;
        bool isSustained = before != 0 && after / before >= SustainedShare && Math.Abs(after) > NoticeableShare * size;
        return isSustained ? Math.Sign(after) : 0;
    }

    private static bool Nears(double lower, double upper, int direction) => direction != 0 && double.IsFinite(direction > 0 ? upper : lower);
}
