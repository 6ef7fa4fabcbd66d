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

    /// <summary>
    /// Restoration stops at this share of the first violation. Going further ignores the objective for longer;
    /// stopping sooner risks a quick return.
    /// </summary>
    public const double TargetReduction = 0.1;

    /// <summary>It has failed if more than this share is left (required_infeasibility_reduction).</summary>
    public const double RequiredReduction = 0.9;

    /// <summary>
    /// The goal of the least-squares problem. It is reached only where the violation stays, so it sets how firmly a
    /// local minimum is established before the program is called infeasible.
    /// </summary>
    public const double Tolerance = 1e-5;

    // A softness at which a row weighs nothing.
    private const double Dropped = 1e20;

    // A violation this near to none is no evidence of infeasibility.
    private const double NearlyFeasible = 10 * Feasible;

    // The barrier parameter starts at this share of the violation, so that it does not outweigh it.
    private const double FirstBarrierShare = 0.01;

    // The share of its first barrier parameter that goes with that tolerance.
    private const double BarrierReduction = 1e-6;

    private readonly double[] softness = new double[structure.Tape.Rows.Length];
    private readonly double[] estimate = new double[structure.Tape.Rows.Length];
    private double barrier;
    private double firstViolation;

    public static double FirstBarrier(double violation) => FirstBarrierShare * Math.Min(1, violation);

    public static double FinalBarrier(double violation) => BarrierReduction * FirstBarrier(violation);

    /// <summary>The barrier parameter to go on with, from the one before and the violation that is left.</summary>
    public static double BarrierAfter(double before, double violation) =>
        Math.Max(before, InteriorPointSolver.FirstBarrier * Math.Min(1, violation));

    /// <summary>The Euclidean distance of the hard rows, as last evaluated, from their bounds.</summary>
    public double Violation(NonlinearProgram program)
    {
        double[] ownSoftness = functions.IgnoresObjective ? softness : program.Softness;
        double squares = 0;
        for (int row = 0, index = program.Variables; row < program.Rows; row++, index++)
        {
            double shortfall = program.Lower[index] - functions.Rows[row];
            double overshoot = functions.Rows[row] - program.Upper[index];
            double excess = Larger(0, Larger(shortfall, overshoot));
            if (ownSoftness[row] == 0)
                squares += excess * excess;
        }

        return Math.Sqrt(squares);
    }

    /// <summary>Whether the violation has fallen far enough to return to the objective.</summary>
    public bool HasSucceeded(NonlinearProgram program) => Violation(program) <= TargetReduction * firstViolation;

    /// <summary>Restates the program, and returns the goal for solving it so.</summary>
    public SolverGoal Begin(NonlinearProgram program, in SolverGoal goal)
    {
        firstViolation = Violation(program);
        barrier = program.Barrier;
        program.Softness.CopyTo(softness, 0);
        program.Estimate.CopyTo(estimate, 0);
        functions.IgnoresObjective = true;
        functions.Evaluate(program, program.Primal);

        // Residuals are divided by the first violation, so that multipliers start near 1.
        program.Barrier = FirstBarrier(firstViolation);
        Initialization.SetSlacksAndDuals(program, functions.Rows);
        for (int row = 0; row < program.Rows; row++)
        {
            double residual = functions.Rows[row] - program.Primal[program.Variables + row];
            program.Softness[row] = softness[row] > 0 ? Dropped : firstViolation;
            program.Estimate[row] = 0;
            program.Multiplier[row] = residual / program.Softness[row];
        }

        return new SolverGoal(FinalBarrier(firstViolation), Tolerance, goal.Cancellation);
    }

    /// <summary>Puts the program back. Returns how the whole solve ends, or null if it can go on.</summary>
    public SolverOutcome? End(NonlinearProgram program, SolverOutcome outcome)
    {
        softness.CopyTo(program.Softness, 0);
        estimate.CopyTo(program.Estimate, 0);
        functions.IgnoresObjective = false;
        functions.Evaluate(program, program.Primal);
        double violation = Violation(program);
        program.Barrier = BarrierAfter(barrier, violation);
        if (outcome is SolverOutcome.Cancelled or SolverOutcome.Undefined)
            return outcome;
        // Least squares that have converged short of their target would only do so again.
        bool isAtLeast = outcome == SolverOutcome.Converged && !HasSucceeded(program);
        if (isAtLeast || violation > RequiredReduction * firstViolation)
        {
            bool isInconclusive = outcome == SolverOutcome.Stalled || violation < NearlyFeasible;
            return isInconclusive ? SolverOutcome.Stalled : SolverOutcome.Infeasible;
        }

        Initialization.SetSlacksAndDuals(program, functions.Rows);
        Initialization.SetMultipliers(program);
        return null;
    }
}
