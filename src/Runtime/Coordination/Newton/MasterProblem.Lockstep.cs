using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Coordination.Newton;

// In lockstep the master problem is not solved either: it takes one Newton step.
internal sealed partial class MasterProblem
{
    /// <summary>The penalty on the coupling constraints while they are soft, in the objective's own units.</summary>
    public double Penalty => program.SoftViolation(0);

    /// <summary>Drops slacks and duals, which the next measure renews.</summary>
    public void Restart() => program.Barrier = 0;

    /// <summary>How far the targets are from optimal, with these multipliers of the ports.</summary>
    public double Error(double[] multipliers, in SolveSettings settings)
    {
        settings.Pose(program, firstRow: 0, formulation.Coupling.Rows.Count);
        SetGradient(program.Primal, multipliers);
        var ports = formulation.Wiring.Ports;
        for (int port = 0; port < ports.Length; port++)
            quadratic.GradientTerms[ports[port].Target] += Math.Abs(multipliers[port]);
        bool isDefined = solver.Single.Measure(program, settings.Barrier, links: 0);
        return isDefined ? solver.Single.Error : double.NaN;
    }

    /// <summary>
    /// Finds the Newton step from the model's iterate. Returns the share of it that the bounds allow, and the slope of the
    /// coupling objective and barrier along it; or null if there is none.
    /// </summary>
    /// <param name="model">The subsystems' models.</param>
    /// <param name="barrier">The barrier parameter to step to.</param>
    /// <param name="regularization">The least to add to the Hessian.</param>
    /// <param name="aims">Gets the targets at the whole step.</param>
    public (double Length, double Slope)? Aim(TargetModel model, double barrier, double regularization, double[] aims)
    {
        program.Restore(model.Master);
        SetModel(model, damping: 0, shift: 0);
        if (solver.Single.Find(program, barrier, links: 0, regularization) != SolverOutcome.Converged)
            return null;
        program.Save(model.Master);
        double slope = solver.System.Slope(program);
        for (int target = 0; target < extents.Length; target++)
        {
            aims[target] = quadratic.Centre[target] + solver.System.Step[target];
            slope -= quadratic.Gradient[target] * solver.System.Step[target];
        }

        return (solver.Single.LongestLength(program), slope);
    }

    /// <summary>Goes this share of the step last aimed. False where the coupling functions have no value.</summary>
    public bool Go(TargetModel model, double length)
    {
        program.Restore(model.Master);
        return solver.Single.Take(program, length);
    }

    /// <summary>Whether the model last aimed at curves down along the constraints. It spoils the step.</summary>
    public bool CurvesDown() => solver.System.CurvesDown(program);

    /// <summary>Like <see cref="Measure"/>, in a restoration too.</summary>
    public (double Objective, double Logarithms, double Violation) MeasureInLockstep()
    {
        if (!solver.Functions.Evaluate(program, program.Primal))
            return (double.NaN, 0, double.NaN);
        solver.Single.SettleMultipliers(program, firstRow: 0);
        return MeasureEvaluated(program.ObjectiveWeight * Objective + Penalty, program.ObjectiveScale);
    }
}
