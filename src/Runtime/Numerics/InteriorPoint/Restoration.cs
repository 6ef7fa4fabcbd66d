using static AlcLang.Runtime.Numerics.LinearAlgebra.Vectors;

namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>
/// Turns a program, for a while, into the least-squares problem of meeting its hard rows: they become soft, and the
/// objective and the soft rows are dropped.
/// </summary>
internal sealed class Restoration(ProgramStructure structure, ScaledFunctions functions)
{
    /// <summary>A scaled violation below this is none.</summary>
    public const double Feasible = 1e-8;

    private const double Dropped = 1e20;

    private readonly double[] softness = new double[structure.Tape.Rows.Length];
    private readonly double[] estimate = new double[structure.Tape.Rows.Length];
    private double barrier;

    public double FirstViolation { get; private set; }

    /// <summary>The Euclidean distance of the hard rows, as last evaluated, from their bounds.</summary>
    public double Violation(NonlinearProgram program)
    {
        double[] ownSoftness = functions.IgnoresObjective ? softness : program.Softness;
        double squares = 0;
        for (int row = 0, index = program.Variables; row < program.Rows; row++, index++)
        {
            double excess = Larger(0, Larger(program.Lower[index] - functions.Rows[row], functions.Rows[row] - program.Upper[index]));
            if (ownSoftness[row] == 0)
                squares += excess * excess;
        }

        return Math.Sqrt(squares);
    }

    /// <summary>Restates the program, and returns the goal for solving it so.</summary>
    public SolverGoal Begin(NonlinearProgram program, in SolverGoal goal)
    {
        (FirstViolation, barrier) = (Violation(program), program.Barrier);
        program.Softness.CopyTo(softness, 0);
        program.Estimate.CopyTo(estimate, 0);
        functions.IgnoresObjective = true;
        functions.Evaluate(program, program.Primal);

        // Residuals are divided by the first violation, so that multipliers start near 1.
        program.Barrier = 0.01 * Math.Min(1, FirstViolation);
        ResetSlacks(program);
        for (int row = 0; row < program.Rows; row++)
        {
            (program.Softness[row], program.Estimate[row]) = (softness[row] > 0 ? Dropped : FirstViolation, 0);
            program.Multiplier[row] = (functions.Rows[row] - program.Primal[program.Variables + row]) / program.Softness[row];
        }

        return new SolverGoal(1e-6 * program.Barrier, 1e-5, goal.Cancellation);
    }

    /// <summary>Puts the program back. Returns how the whole solve ends, or null if it can go on.</summary>
    public SolverOutcome? End(NonlinearProgram program, SolverOutcome outcome)
    {
        softness.CopyTo(program.Softness, 0);
        estimate.CopyTo(program.Estimate, 0);
        functions.IgnoresObjective = false;
        functions.Evaluate(program, program.Primal);
        double violation = Violation(program);
        program.Barrier = Math.Max(barrier, InteriorPointSolver.FirstBarrier * Math.Min(1, violation));
        if (outcome is SolverOutcome.Cancelled or SolverOutcome.Undefined)
            return outcome;
        if (violation > 0.9 * FirstViolation)
            return outcome == SolverOutcome.Stalled || violation < 10 * Feasible ? SolverOutcome.Stalled : SolverOutcome.Infeasible;

        ResetSlacks(program);
        for (int row = 0, index = program.Variables; row < program.Rows; row++, index++)
            program.Multiplier[row] = program.IsPinned(index) ? estimate[row] : program.UpperDual[index] - program.LowerDual[index];
        return null;
    }

    private void ResetSlacks(NonlinearProgram program)
    {
        for (int row = 0; row < program.Rows; row++)
        {
            program.Primal[program.Variables + row] = functions.Rows[row];
            program.PushInside(program.Variables + row, program.Barrier);
        }

        Barrier.Centre(program);
    }
}
