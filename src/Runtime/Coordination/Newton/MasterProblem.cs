using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using Barrier = AlcLang.Runtime.Numerics.InteriorPoint.Barrier;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>
/// Chooses the next targets: it minimizes the coupling objective plus the subproblems' quadratic models, subject to the
/// coupling constraints themselves, within a trust region. It asks nothing of any subsystem.
/// </summary>
internal sealed partial class MasterProblem
{
    // Damping is tried up to the first, but only up to the second until the coupling constraints have once been met.
    private const double LargestDamping = 1e14, LargestFirstDamping = 1e3;

    // It begins at the last that served over the first, and grows by the second; after so many tries, by the third.
    private const double DampingDecrease = 16, DampingIncrease = 4, LateDampingIncrease = 30;
    private const int GentleTries = 6;

    // What holds targets near while they go beyond the radius to meet the coupling constraints.
    private const double DampingBeyondRadius = 10;

    // A damped step below this share of the radius is at a saddle. An escape moves the centre by the second share.
    private const double SaddleStep = 1e-3, EscapeShare = 0.1;
    private const int MostEscapes = 4;

    // A model that falls by less than this share has not curved down.
    private const double LeastFall = 1e-6;

    // A few units in the last place.
    private const double TargetRounding = 1e-15;

    // Without progress its solves stall after so many iterations. A small one may go on until it has factored so many entries.
    private const int IdleIterations = 400, IdleEntries = 4_000_000;

    // With fewer entries a factorization costs next to nothing, and a fresh one gives the more exact last step.
    private const int EntriesWorthSparing = 4000;

    private readonly CoordinationContext context;
    private readonly Formulation formulation;
    private readonly Extent[] extents;
    private readonly NonlinearProgram program;
    private readonly InteriorPointSolver solver;
    private readonly QuadraticTerm quadratic;

    // For each entry of a block's stiffness, its entry in the quadratic term.
    private readonly int[] entries;
    private readonly int[] followers;
    private readonly double[] direction;
    private readonly CompensatedSum[] forces;
    private double lastDamping = 1, stepDamping, lastObjective;
    private int escapes, iterationsLeft = int.MaxValue;
    private bool wasFeasible;

    public MasterProblem(CoordinationContext context)
    {
        (this.context, formulation) = (context, context.Formulation);
        extents = [.. formulation.Wiring.TargetQuantities.ConvertAll(quantity => context.Scales.Quantities[quantity])];
        (followers, direction) = (new int[extents.Length], new double[extents.Length]);
        foreach (var port in formulation.Wiring.Ports)
            followers[port.Target]++;
        (var pattern, entries) = PatternOfModels();

        var (tape, numbers) = context.Scales.Coupling;
        var rows = context.Scales.CouplingRows;
        bool[] equalities = Arrays.Of(tape.Rows.Length, row => row >= rows.Length || rows[row].Lower == rows[row].Upper);
        quadratic = new QuadraticTerm(extents.Length, pattern) { Implicit = WideModels() };
        forces = new CompensatedSum[extents.Length];
        var structure = new ProgramStructure(tape, equalities, pattern, threads: 1, quadratic.Implicit);
        program = new NonlinearProgram(structure, numbers) { Quadratic = quadratic };
        solver = program.Structure.SolverFor(0);
        new Surveyor(solver.Functions.Evaluator, numbers, extents, rows, tape.Objective).Prepare(program, Array.ConvertAll(extents, extent => extent.Scale));
        program.RescaleObjective(context.Scales.Objective.Scale);
        if (context.Start is { } start)
        {
            int[] variables = [.. formulation.Wiring.TargetQuantities.Select(quantity => formulation.Wiring.Quantities[quantity].Variable)];
            start.Apply(solver, program, variables, 0, [.. formulation.Coupling.Rows.Select(row => row.Constraint)]);
        }
    }

    /// <summary>The scaled targets, and after them other parts of the iterate.</summary>
    public double[] Targets => program.Primal;

    public int TargetCount => extents.Length;

    public int StateLength => program.StateLength;

    /// <summary>At the latest targets that were evaluated, in the model's units: the coupling objective, or else the violation.</summary>
    public double Objective => context.SeeksFeasibility ? Penalty : solver.Functions.Evaluator.Values[program.Structure.Tape.Objective];

    public Agreement Agreement(double objective) => new(
        Arrays.Of(formulation.Wiring.Quantities.Count, target => program.Primal[target] * program.Scale[target]),
        Arrays.Of(formulation.Coupling.Rows.Count, program.UnscaledMultiplier),
        objective);

    /// <summary>Whether the targets have come from a solve.</summary>
    public bool HasBegun => program.Barrier > 0;

    /// <summary>Whether the coupling functions are linear, which makes the problem a quadratic one.</summary>
    private bool IsLinear => program.Structure.ChainRule.HessianEntries.Length == 0;

    /// <summary>Goes a share of the way from one saved iterate to another.</summary>
    public void Blend(double[] from, double[] to, double share) => program.Restore(from, to, share);

    /// <summary>The coupling objective, scaled, the barrier for a parameter of 1, and the sum of the rows' relative residuals.</summary>
    public (double Objective, double Logarithms, double Violation) Measure(double objectiveScale)
    {
        if (!solver.Functions.Evaluate(program, program.Primal))
            return (double.NaN, 0, double.NaN);
        return MeasureEvaluated(context.SeeksFeasibility ? Objective : Objective + Penalty, objectiveScale);
    }

    /// <summary>Renews the iterations that its solves may take in all.</summary>
    public void NoteProgress() => iterationsLeft = Math.Max(IdleIterations, IdleEntries / Math.Max(1, program.Structure.Pattern.Rows.Length));

    public void Save(double[] state) => program.Save(state);

    public void Restore(double[] state) => program.Restore(state);

    /// <summary>Restates what it remembers of its last step, when the objective's unit has shrunk by this factor.</summary>
    public void Rescale(double factor) => (lastDamping, lastObjective) = (factor * lastDamping, factor * lastObjective);

    /// <summary>Moves <see cref="Targets"/> from the model's to the next. Damping, as Levenberg's, keeps them within the radius.</summary>
    public MasterStep Step(TargetModel model, in SolveSettings settings, double radius)
    {
        var goal = new SolverGoal(settings.Barrier, settings.Tolerance, context.Rounds.Cancellation, radius);
        var free = goal with { Radius = double.PositiveInfinity };
        var outcome = Solve(model, settings, goal, 0);
        double damping = 0;
        bool curvesDown = outcome == SolverOutcome.LeftRadius && NoteDirection(radius);
        for (int attempt = 0; NeedsDamping(outcome) && damping < (wasFeasible ? LargestDamping : LargestFirstDamping); attempt++)
        {
            double increase = attempt < GentleTries ? DampingIncrease : LateDampingIncrease;
            lastDamping = damping = attempt == 0 ? Math.Max(lastDamping / DampingDecrease, 1 / LargestDamping) : increase * damping;
            outcome = Solve(model, settings, goal, damping);
        }

        // At a saddle point damping leaves no step at all, so its centre is moved the way that the undamped solve went.
        if (curvesDown && !NeedsDamping(outcome) && quadratic.Distance(program.Primal) < SaddleStep * radius && escapes++ < MostEscapes)
            outcome = Solve(model, settings, free, damping *= DampingIncrease, EscapeShare);

        // If damping does not help, the coupling constraints themselves lie beyond the radius.
        if (NeedsDamping(outcome))
            outcome = Solve(model, settings, free, damping = lastDamping = DampingBeyondRadius);

        lastObjective = solver.Functions.Objective - quadratic.Value(program.Primal);
        stepDamping = damping;
        wasFeasible |= outcome <= SolverOutcome.NearlyConverged;
        return new MasterStep(outcome, quadratic.Distance(program.Primal), damping > 0);
    }

    private static bool NeedsDamping(SolverOutcome outcome) => outcome is SolverOutcome.LeftRadius or SolverOutcome.Stalled or SolverOutcome.Unbounded;

    private (double Objective, double Logarithms, double Violation) MeasureEvaluated(double objective, double objectiveScale)
    {
        double violation = 0;
        for (int row = 0; row < program.Rows; row++)
        {
            double slack = program.Primal[program.Variables + row];
            double allowance = NewtonSystem.SoftnessOf(program, row) * (program.Multiplier[row] - program.Estimate[row]);
            violation += Math.Abs(solver.Functions.Rows[row] - slack - allowance) / Math.Max(1, Math.Abs(slack));
        }

        return (objective / objectiveScale, Barrier.Value(program, program.Primal), violation);
    }

    private SolverOutcome Solve(TargetModel model, in SolveSettings settings, in SolverGoal goal, double damping, double shift = 0)
    {
        program.Restore(model.Master);
        SetModel(model, damping, shift);
        return Solve(settings, goal);
    }

    private SolverOutcome Solve(in SolveSettings settings, in SolverGoal goal)
    {
        if (iterationsLeft <= 0)
            return SolverOutcome.Stalled;
        settings.Pose(program, firstRow: 0, formulation.Coupling.Rows.Count);
        ExcuseRounding(settings.Tolerance);
        var outcome = solver.Solve(program, goal with
        {
            MostIterations = Math.Min(goal.MostIterations, iterationsLeft),
            MayEndOnOldFactors = IsLinear && program.Structure.Pattern.Rows.Length >= EntriesWorthSparing,
        });
        iterationsLeft -= solver.Iterations;
        return outcome;
    }

    /// <summary>Keeps the direction in which a solve left the radius, and says whether the model fell along it.</summary>
    private bool NoteDirection(double radius)
    {
        double distance = quadratic.Distance(program.Primal);
        for (int target = 0; target < extents.Length; target++)
            direction[target] = (program.Primal[target] - quadratic.Centre[target]) * Math.Min(1, radius) / distance;
        return solver.Functions.Objective < lastObjective - LeastFall * (1 + Math.Abs(lastObjective));
    }

    private void SetGradient(double[] centre, double[] multipliers)
    {
        var ports = formulation.Wiring.Ports;
        Array.Copy(centre, quadratic.Centre, extents.Length);
        Array.Clear(forces);
        Array.Clear(quadratic.GradientTerms);
        for (int port = 0; port < ports.Length; port++)
            forces[ports[port].Target].Add(multipliers[port]);
        for (int target = 0; target < forces.Length; target++)
            quadratic.Gradient[target] = -forces[target].Value;
    }

    private void SetModel(TargetModel model, double damping, double shift)
    {
        SetGradient(model.Master, model.Multipliers);
        Array.Clear(quadratic.Hessian);
        quadratic.Implicit?.Matrices = model.WideStiffness;
        for (int entry = 0; entry < entries.Length; entry++)
            quadratic.Hessian[entries[entry]] += (entries[entry] < extents.Length ? 1 : 0.5) * model.Stiffness[entry];
        for (int target = 0; target < extents.Length; target++)
        {
            double weight = damping * Math.Max(1, followers[target]) / Math.Max(1, model.Master[target] * model.Master[target]);
            quadratic.Hessian[target] += weight;
            quadratic.Gradient[target] -= weight * shift * direction[target];
        }
    }

    /// <summary>The last digit of a target, times its stiffness, is an error in the gradient that no iteration removes.</summary>
    private void ExcuseRounding(double tolerance)
    {
        for (int target = 0; target < extents.Length; target++)
            quadratic.GradientTerms[target] = TargetRounding * Math.Abs(quadratic.Hessian[target] * quadratic.Centre[target]) / tolerance;
    }

    private ImplicitSum? WideModels()
    {
        var targets = formulation.WideBlocks.Select(block =>
            Array.ConvertAll(formulation.Blocks[block].PortsOf(formulation.Wiring.Ports).ToArray(), port => port.Target));
        return formulation.WideBlocks is [] ? null : new ImplicitSum([.. context.Scales.Survey.WideShapes.Zip(targets)]);
    }

    /// <summary>The diagonal, and then each pair of targets that one subproblem follows, unless it is wide.</summary>
    private ((int, int)[] Pattern, int[] Entries) PatternOfModels()
    {
        var ports = formulation.Wiring.Ports;
        var pattern = new List<(int, int)>(extents.Length);
        for (int target = 0; target < extents.Length; target++)
            pattern.Add((target, target));
        var known = new Dictionary<long, int>();
        var places = new List<int>(formulation.StiffnessCount);
        foreach (var block in formulation.Blocks.Where(block => !block.IsWide))
        {
            for (int row = block.FirstPort; row < block.EndPort; row++)
            {
                for (int column = block.FirstPort; column < block.EndPort; column++)
                {
                    int high = Math.Max(ports[row].Target, ports[column].Target), low = Math.Min(ports[row].Target, ports[column].Target);
                    long key = (long)high * extents.Length + low;
                    if (high != low && known.TryAdd(key, pattern.Count))
                        pattern.Add((high, low));
                    places.Add(high == low ? high : known[key]);
                }
            }
        }

        return ([.. pattern], [.. places]);
    }
}

/// <summary>One solution of the master problem.</summary>
/// <param name="Outcome">How its solve ended.</param>
/// <param name="Distance">The largest relative move of a target.</param>
/// <param name="IsDamped">Whether the trust region held it back.</param>
internal readonly record struct MasterStep(SolverOutcome Outcome, double Distance, bool IsDamped);
