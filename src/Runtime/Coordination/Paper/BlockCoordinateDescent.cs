using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Coordination.Paper;

/// <summary>The inner loop's sweep (section 5.2): each stage of subproblems in turn, with the others held still.</summary>
internal sealed class BlockCoordinateDescent
{
    private readonly CoordinationContext context;
    private readonly Formulation formulation;
    private readonly SolveRequest request;
    private readonly LinkingConstraints linking;
    private readonly int[][] stages;
    private readonly int master;
    private readonly double[] before;

    // The master problem is the coordinator's own, and never hosted elsewhere. Without coupling functions it has a closed form.
    private readonly LocalProblem? masterProblem;

    public BlockCoordinateDescent(CoordinationContext context, SolveRequest request, LinkingConstraints linking)
    {
        (this.context, this.request, this.linking) = (context, request, linking);
        formulation = context.Formulation;
        master = formulation.Partition.Master;
        var hosted = formulation.Partition.Stages.Value.Select(stage => Array.FindAll(stage, formulation.IsHosted));
        stages = [.. hosted.Where(stage => stage.Length > 0)];
        before = new double[linking.Copies.Length];
        if (master >= 0 && formulation.Blocks[master].Slice!.Inputs.Length > 0)
            masterProblem = NewMasterProblem();
    }

    /// <summary>The largest move of a linked quantity in the latest sweep.</summary>
    public double Movement { get; private set; }

    /// <summary>The largest change in a multiplier that such a move implies: how far the sweep is from stationary.</summary>
    public double Imbalance { get; private set; }

    /// <summary>One round. It stops at the first subproblem that fails, and returns it.</summary>
    public (int Block, SolverOutcome Outcome) Sweep(SolveSettings settings)
    {
        request.Settings = settings;
        context.Rounds.Begin();
        linking.Copies.CopyTo(before, 0);
        foreach (int[] stage in stages)
        {
            if (SolveStage(stage) is var failed and >= 0)
                return (failed, request.Reply.Blocks[failed].Outcome);
        }

        if (master >= 0 && SolveMaster(formulation.Blocks[master]) is var outcome and > SolverOutcome.Stalled)
            return (master, outcome);
        linking.Evaluate();
        MeasureMovement();
        return (-1, SolverOutcome.Converged);
    }

    /// <summary>Puts the copies back where they were before the latest sweep.</summary>
    public void Undo()
    {
        before.CopyTo(linking.Copies, 0);
        linking.Evaluate();
    }

    private LocalProblem NewMasterProblem()
    {
        int[] quantities = Array.ConvertAll(formulation.Blocks[master].Variables, variable => formulation.Wiring.QuantityOfVariable[variable]);
        var extents = Array.ConvertAll(quantities, quantity => context.Scales.Declared[quantity]);
        return new LocalProblem(formulation, master, new ProgramFactory(formulation, 1).Build(master, 0), extents, context.Start);
    }

    /// <summary>Returns the first block that failed, or -1.</summary>
    private int SolveStage(int[] stage)
    {
        foreach (int block in stage)
            linking.Pose(formulation.Blocks[block], request);
        context.Rounds.Ask(request, stage);
        foreach (int block in stage)
            linking.Absorb(formulation.Blocks[block], request.Reply);
        foreach (int block in stage)
        {
            if (request.Reply.Blocks[block].Outcome > SolverOutcome.Stalled)
                return block;
        }

        return -1;
    }

    private SolverOutcome SolveMaster(Block block)
    {
        linking.Pose(block, request);
        if (masterProblem is not null)
        {
            var rounds = context.Rounds;
            masterProblem.Answer(request, context.Scales.Settled, thread: 0, ref rounds.Efforts[master], rounds.Cancellation);
            linking.Absorb(block, request.Reply);
            return request.Reply.Blocks[master].Outcome;
        }

        // Equation 32: each master copy is the weighted mean of the others, shifted by the multipliers.
        for (int port = block.FirstPort; port < block.EndPort; port++)
        {
            var (lower, upper, _, scale) = context.Scales.Quantities[formulation.Wiring.Ports[port].Quantity];
            double free = request.Targets[port] - request.Softness[port] * request.Estimates[port];
            linking.Copies[port] = Math.Clamp(free, lower / scale, upper / scale);
        }

        return SolverOutcome.Converged;
    }

    private void MeasureMovement()
    {
        (Movement, Imbalance) = (0, 0);
        foreach (var block in formulation.Blocks)
        {
            double stiffest = 1, longest = 0;
            for (int port = block.FirstPort; port < block.EndPort; port++)
            {
                double move = formulation.Wiring.Ports[port].Quantity < 0 ? 0 : Math.Abs(linking.Copies[port] - before[port]);
                Movement = Math.Max(Movement, move / Math.Max(1, Math.Abs(before[port])));
                stiffest = Math.Max(stiffest, 1 / request.Softness[port]);
                longest = Math.Max(longest, move);
            }

            Imbalance = Math.Max(Imbalance, stiffest * longest);
        }
    }
}
