using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Coordination.Newton;

// A whole step follows the coupling functions exactly. A share of it need not, if it lies on the straight line.
internal sealed partial class MasterProblem
{
    // The relative violation that the straight line may add.
    private const double CornerViolation = 0.01;

    // A bent step that goes this many times as far as the straight one has left the path.
    private const double LongestBend = 5;

    /// <summary>Whether a share of the way to a solution leaves the coupling constraints, or climbs a ridge. It stays there.</summary>
    public bool CutsCorner(TargetModel model, double[] solution, double share)
    {
        if (IsLinear)
            return false;
        SetModel(model, damping: 0, shift: 0);
        var (from, to, between) = (MeritAt(0), MeritAt(1), MeritAt(share));
        bool climbs = to.Objective < from.Objective && between.Objective > from.Objective;
        return climbs || !(between.Violation <= Vectors.Between(from.Violation, to.Violation, share) + CornerViolation);

        Merit MeritAt(double length)
        {
            Blend(model.Master, solution, length);
            double violation = Measure(objectiveScale: 1).Violation;
            return new Merit(solver.Functions.Objective, violation);
        }
    }

    /// <summary>
    /// Goes from the straight line to Newton's homotopy, on which the gradient of the Lagrangian has lost this share of its
    /// first value. It stays on the line if that path is lost.
    /// </summary>
    public void Bend(TargetModel model, double[] solution, double share, in SolveSettings settings)
    {
        double radius = LongestBend * quadratic.Distance(program.Primal);
        program.Restore(model.Master);
        SetModel(model, stepDamping, shift: 0);
        if (HasBegun && solver.Single.Measure(program, program.Barrier, links: 0))
        {
            for (int target = 0; target < extents.Length; target++)
                quadratic.Gradient[target] -= (1 - share) * solver.System.Stationarity[target];
            if (Solve(settings, new SolverGoal(settings.Barrier, settings.Tolerance, context.Rounds.Cancellation, radius)) <= SolverOutcome.NearlyConverged)
                return;
        }

        Blend(model.Master, solution, share);
    }
}
