using System.Runtime.CompilerServices;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;
using static AlcLang.Runtime.Numerics.LinearAlgebra.Vectors;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>The targets, stiffness and barrier parameter of the default method, and the round that puts them to the subsystems.</summary>
internal sealed class Targets
{
    /// <summary>The first barrier parameter of a feasibility phase. A higher one would outweigh the violation.</summary>
    public const double SearchBarrier = 1e-3;

    private readonly CoordinationContext context;
    private readonly SolveRequest request;
    private readonly Port[] ports;

    public Targets(CoordinationContext context)
    {
        (this.context, ports) = (context, context.Formulation.Wiring.Ports);
        request = context.NewSolveRequest();
        Master = new MasterProblem(context);
        Stiffness = new double[ports.Length];
        ObjectiveScale = context.Strain * context.Scales.Objective.Scale;
        Barrier = ports.Length == 0 ? context.FinalBarrier(Reply.Objective, ObjectiveScale)
            : context.SeeksFeasibility ? SearchBarrier
            : context.Start is null ? InteriorPointSolver.FirstBarrier
            : WarmStart.Barrier;
        AdoptPrices();
    }

    /// <summary>The subsystems' answer to the latest round.</summary>
    public SolveReply Reply => request.Reply;

    /// <summary>The paper's v for each port, in the next round.</summary>
    public double[] Estimates => request.Estimates;

    /// <summary>1 / (2 w^2) for each port, in the latest round.</summary>
    public ReadOnlySpan<double> Softness => request.Softness;

    /// <summary>Holds the targets.</summary>
    public MasterProblem Master { get; }

    /// <summary>2 w^2 for each port.</summary>
    public double[] Stiffness { get; }

    /// <summary>What the subproblems are to do with their latest solutions in the next round.</summary>
    public Memory Memory { get; set; }

    public double Barrier { get; set; }

    /// <summary>One scaled unit of the objective, in the model's units.</summary>
    public double ObjectiveScale { get; set; }

    public SolveSettings Settings => new(ObjectiveScale, Barrier, Math.Clamp(0.3 * Math.Sqrt(Barrier), 1e-8, 3e-2), Memory, RowSoftness, SeeksFeasibility: context.SeeksFeasibility);

    private double RowSoftness => context.RowSoftness * ObjectiveScale / context.Scales.Objective.Scale;

    public double LargestWeight => Math.Sqrt(Largest(Stiffness) / 2);

    /// <summary>The objective after the latest round, as a minimization in the model's units.</summary>
    public double Objective => Reply.Objective + Master.Objective;

    /// <summary>Measures those of the latest round.</summary>
    public Gaps Gaps()
    {
        double largest = 0, sum = 0, penalty = 0;
        for (int port = 0; port < ports.Length; port++)
        {
            double gap = Gap(port);
            largest = Larger(largest, gap);
            sum += gap;
            penalty += 0.5 * Stiffness[port] * gap * gap;
        }

        return new Gaps(double.IsNaN(sum) ? sum : largest, sum, penalty);
    }

    /// <summary>After the latest round.</summary>
    public Standing Standing
    {
        get
        {
            var (objective, logarithms, inconsistency) = Master.Measure(ObjectiveScale);
            foreach (ref readonly var block in Reply.Blocks.AsSpan())
            {
                objective += block.Merit;
                logarithms += block.Logarithms;
            }

            double largest = inconsistency;
            for (int port = 0; port < ports.Length; port++)
            {
                double gap = Gap(port);
                (inconsistency, largest) = (inconsistency + gap, Larger(largest, gap));
                objective += Reply.Multipliers[port] * (Reply.Values[port] - Of(port));
            }

            return new Standing(objective * ObjectiveScale, logarithms, Barrier * ObjectiveScale, ObjectiveScale, inconsistency, largest);
        }
    }

    public bool HaveRunAway =>
        Verdict.HasRunAway(Largest(Master.Targets.AsSpan(0, Master.TargetCount)), Objective, context.Scales.Objective);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int port) => Master.Targets[ports[port].Target];

    /// <summary>A quantity that has outgrown its scale is measured, and penalized, in proportion to its size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Size(int port) => Larger(1, Math.Abs(Of(port)));

    public double SoftnessOf(int port) => Size(port) * Size(port) / Stiffness[port];

    /// <summary>Relative to the smaller of the two, so that a target that runs ahead of its port does not hide the gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gap(int port)
    {
        double value = Reply.Values[port], target = Of(port);
        return Math.Abs(value - target) / Larger(1, Math.Abs(value) < Math.Abs(target) ? Math.Abs(value) : Math.Abs(target));
    }

    /// <summary>One round at the master's targets.</summary>
    public (int Block, SolverOutcome Outcome) Solve()
    {
        for (int port = 0; port < ports.Length; port++)
            request.Targets[port] = Of(port);
        return Ask(Settings);
    }

    /// <summary>One round in which each subsystem goes toward these values as far as its sensitivities hold.</summary>
    public (int Block, SolverOutcome Outcome) Approach(double[] values) => Ask(values, Settings with { Work = Work.SolveCautiously });

    /// <summary>One round with a value for each port.</summary>
    public (int Block, SolverOutcome Outcome) Ask(double[] values, SolveSettings settings)
    {
        values.CopyTo(request.Targets, 0);
        return Ask(settings);
    }

    private (int Block, SolverOutcome Outcome) Ask(SolveSettings settings)
    {
        for (int port = 0; port < ports.Length; port++)
            request.Softness[port] = SoftnessOf(port);
        request.Settings = settings;
        context.Rounds.AskAll(request);
        Memory = Memory.Continue;
        return Reply.Worst;
    }

    private void AdoptPrices()
    {
        var links = context.Formulation.Wiring.LinkEnds;
        for (int link = 0; link < links.Length; link++)
        {
            if (links[link] is not var (from, to, _))
                continue;
            double multiplier = context.WarmMultiplier(link);
            Estimates[to] -= multiplier;
            if (from != Wiring.AtTarget)
                Estimates[from] += multiplier;
        }
    }
}

/// <summary>The relative gaps between ports and their targets: the largest, their sum, and the quadratic penalty on them.</summary>
internal readonly record struct Gaps(double Largest, double Sum, double Penalty);
