using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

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
        ObjectiveScale = context.Scales.Objective.Scale;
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

    public double LargestWeight => Math.Sqrt(Vectors.Largest(Stiffness) / 2);

    /// <summary>The objective after the latest round, as a minimization in the model's units.</summary>
    public double Objective => Reply.Objective + Master.Objective;

    /// <summary>The largest relative gap between a port and its target after the latest round, and the quadratic penalty on all gaps.</summary>
    public (double Largest, double Penalty) Inconsistency
    {
        get
        {
            double largest = 0, penalty = 0;
            for (int port = 0; port < ports.Length; port++)
            {
                double gap = Gap(port);
                (largest, penalty) = (Math.Max(largest, gap), penalty + 0.5 * Stiffness[port] * gap * gap);
            }

            return (largest, penalty);
        }
    }

    public double SumOfGaps
    {
        get
        {
            double sum = 0;
            for (int port = 0; port < ports.Length; port++)
                sum += Gap(port);
            return sum;
        }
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
                (inconsistency, largest) = (inconsistency + gap, Math.Max(largest, gap));
                objective += Reply.Multipliers[port] * (Reply.Values[port] - Of(port));
            }

            return new Standing(objective * ObjectiveScale, logarithms, Barrier * ObjectiveScale, ObjectiveScale, inconsistency, largest);
        }
    }

    public bool HaveRunAway =>
        Verdict.HasRunAway(Vectors.Largest(Master.Targets.AsSpan(0, Master.TargetCount)), Objective, context.Scales.Objective);

    public double Of(int port) => Master.Targets[ports[port].Target];

    /// <summary>A quantity that has outgrown its scale is measured, and penalized, in proportion to its size.</summary>
    public double Size(int port) => Math.Max(1, Math.Abs(Of(port)));

    public double SoftnessOf(int port) => Size(port) * Size(port) / Stiffness[port];

    /// <summary>Relative to the smaller of the two, so that a target that runs ahead of its port does not hide the gap.</summary>
    public double Gap(int port) => Math.Abs(Reply.Values[port] - Of(port)) / Math.Max(1, Math.Min(Math.Abs(Reply.Values[port]), Size(port)));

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
