using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>
/// Chooses the next targets: it minimizes the coupling objective plus the subproblems' quadratic models, subject to the
/// coupling constraints themselves, within a trust region. It asks nothing of any subsystem.
/// </summary>
internal sealed class MasterProblem
{
    private const double LargestDamping = 1e14;
    private const int MostEscapes = 4;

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
    private double lastDamping = 1, lastObjective;
    private int escapes;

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
        bool[] equalities = [.. Enumerable.Range(0, tape.Rows.Length).Select(row => row >= rows.Length || rows[row].Lower == rows[row].Upper)];
        quadratic = new QuadraticTerm(extents.Length, pattern);
        program = new NonlinearProgram(new ProgramStructure(tape, equalities, pattern, 1), numbers) { Quadratic = quadratic };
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

    /// <summary>Whether any step has met the coupling constraints.</summary>
    public bool WasFeasible { get; private set; }

    public int StateLength => program.StateLength;

    /// <summary>The coupling objective at the latest targets that were evaluated, in the model's units.</summary>
    public double Objective => solver.Functions.Evaluator.Values[program.Structure.Tape.Objective];

    public Agreement Agreement(double objective) => new(
        [.. Enumerable.Range(0, formulation.Wiring.Quantities.Count).Select(target => program.Primal[target] * program.Scale[target])],
        [.. Enumerable.Range(0, formulation.Coupling.Rows.Count).Select(program.UnscaledMultiplier)],
        objective);

    public void Move(int target, double value)
    {
        program.Primal[target] = value;
        program.PushInside(target, 1e-6);
    }

    public void Save(double[] state) => program.Save(state);

    public void Restore(double[] state) => program.Restore(state);

    /// <summary>Moves <see cref="Targets"/> from the model's to the next. Damping, as Levenberg's, keeps them within the radius.</summary>
    public MasterStep Step(TargetModel model, in SolveSettings settings, double radius)
    {
        var goal = new SolverGoal(settings.Barrier, settings.Tolerance, context.Rounds.Cancellation, radius);
        var free = goal with { Radius = double.PositiveInfinity };
        var outcome = Solve(model, settings, goal, 0);
        double damping = 0;
        bool curvesDown = outcome == SolverOutcome.LeftRadius && NoteDirection(radius);
        for (int attempt = 0; NeedsDamping(outcome) && damping < (WasFeasible ? LargestDamping : 1e3); attempt++)
        {
            lastDamping = damping = attempt == 0 ? Math.Max(lastDamping / 16, 1 / LargestDamping) : damping * (attempt < 6 ? 4 : 30);
            outcome = Solve(model, settings, goal, damping);
        }

        // At a saddle point damping leaves no step at all, so its centre is moved the way that the undamped solve went.
        if (curvesDown && !NeedsDamping(outcome) && quadratic.Distance(program.Primal) < 1e-3 * radius && escapes++ < MostEscapes)
            outcome = Solve(model, settings, free, damping *= 4, 0.1);

        // If damping does not help, the coupling constraints themselves lie beyond the radius.
        if (NeedsDamping(outcome))
            outcome = Solve(model, settings, free, damping = lastDamping = 10);
        if (Restarts.MayHelp(outcome) && !WasFeasible)
        {
            SetModel(model, damping = Math.Max(10, damping), 0);
            outcome = Restarts.Solve(solver, program, free, extents, outcome);
        }

        double quadraticValue = quadratic.Value(program.Primal);
        lastObjective = solver.Functions.Objective - quadraticValue;
        WasFeasible |= outcome <= SolverOutcome.NearlyConverged;
        double ownValue = solver.Value - quadraticValue;
        return new MasterStep(outcome, ownValue, model.MasterValue - solver.Value, quadratic.Distance(program.Primal), damping > 0);
    }

    private static bool NeedsDamping(SolverOutcome outcome) => outcome is SolverOutcome.LeftRadius or SolverOutcome.Stalled or SolverOutcome.Unbounded;

    private SolverOutcome Solve(TargetModel model, in SolveSettings settings, in SolverGoal goal, double damping, double shift = 0)
    {
        program.Restore(model.Master);
        program.RescaleObjective(settings.ObjectiveScale);
        program.Softness.AsSpan(0, formulation.Coupling.Rows.Count).Fill(settings.RowSoftness);
        SetModel(model, damping, shift);
        return solver.Solve(program, goal);
    }

    /// <summary>Keeps the direction in which a solve left the radius, and says whether the model fell along it.</summary>
    private bool NoteDirection(double radius)
    {
        double distance = quadratic.Distance(program.Primal);
        for (int target = 0; target < extents.Length; target++)
            direction[target] = (program.Primal[target] - quadratic.Centre[target]) * Math.Min(1, radius) / distance;
        return solver.Functions.Objective < lastObjective - 1e-6 * (1 + Math.Abs(lastObjective));
    }

    private void SetModel(TargetModel model, double damping, double shift)
    {
        var ports = formulation.Wiring.Ports;
        Array.Copy(model.Master, quadratic.Centre, extents.Length);
        Array.Clear(quadratic.Gradient);
        Array.Clear(quadratic.Hessian);
        for (int port = 0; port < ports.Length; port++)
            quadratic.Gradient[ports[port].Target] -= model.Multipliers[port];
        for (int entry = 0; entry < entries.Length; entry++)
            quadratic.Hessian[entries[entry]] += (entries[entry] < extents.Length ? 1 : 0.5) * model.Stiffness[entry];
        for (int target = 0; target < extents.Length; target++)
        {
            double weight = damping * Math.Max(1, followers[target]) / Math.Max(1, model.Master[target] * model.Master[target]);
            quadratic.Hessian[target] += weight;
            quadratic.Gradient[target] -= weight * shift * direction[target];
        }
    }

    /// <summary>The diagonal, and then each pair of targets that one subproblem follows.</summary>
    private ((int, int)[] Pattern, int[] Entries) PatternOfModels()
    {
        var ports = formulation.Wiring.Ports;
        var pattern = new List<(int, int)>(extents.Length);
        for (int target = 0; target < extents.Length; target++)
            pattern.Add((target, target));
        var known = new Dictionary<long, int>();
        var places = new List<int>(formulation.StiffnessCount);
        foreach (var block in formulation.Blocks)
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
/// <param name="OwnValue">The coupling objective with the master's barrier, at the new targets.</param>
/// <param name="Promise">The decrease in merit that the model predicts; NaN if the old targets have no merit under these penalties.</param>
/// <param name="Distance">The largest relative move of a target.</param>
/// <param name="IsDamped">Whether the trust region held it back.</param>
internal readonly record struct MasterStep(SolverOutcome Outcome, double OwnValue, double Promise, double Distance, bool IsDamped);
