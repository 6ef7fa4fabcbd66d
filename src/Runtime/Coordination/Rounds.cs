using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Coordination;

/// <summary>The coordinator's line to the subproblems. It counts every exchange, and knows when there may be no more.</summary>
internal sealed class Rounds(Formulation formulation, int limit, CancellationToken cancellation) : IDisposable
{
    private ISubproblemHost? host;

    public Formulation Formulation => formulation;

    public Exchange Exchange { get; private set; } = new(formulation);

    public CancellationToken Cancellation => cancellation;

    public int Count { get; set; }

    /// <summary>The sum of the subsystems' objectives in their latest replies, as a minimization in the model's units.</summary>
    public double Objective
    {
        get
        {
            double objective = 0;
            foreach (int block in formulation.HostedBlocks)
                objective += Exchange.Replies[block].Objective;
            return objective;
        }
    }

    /// <summary>The block with the worst outcome in the latest replies, and that outcome.</summary>
    public (int Block, SolverOutcome Outcome) Worst
    {
        get
        {
            var worst = (Block: -1, Outcome: SolverOutcome.Converged);
            for (int block = 0; block < Exchange.Replies.Length; block++)
            {
                if (Exchange.Replies[block].Outcome > worst.Outcome)
                    worst = (block, Exchange.Replies[block].Outcome);
            }

            return worst;
        }
    }

    /// <summary>Takes over a host with subproblems that have not begun. Of an earlier host's, only the totals of their work remain.</summary>
    public void Connect(ISubproblemHost fresh)
    {
        if (host is not null)
        {
            host.Dispose();
            var earlier = Exchange.Replies;
            Exchange = new Exchange(formulation);
            for (int block = 0; block < earlier.Length; block++)
                Exchange.Replies[block] = new Reply { Solves = earlier[block].Solves, Evaluations = earlier[block].Evaluations, Ticks = earlier[block].Ticks };
        }

        host = fresh;
    }

    /// <summary>Whether this many more rounds are allowed.</summary>
    public bool Allow(int more = 1) => Count + more <= limit && !cancellation.IsCancellationRequested;

    /// <summary>Counts on from the rounds of an earlier run, which do not use up this run's limit.</summary>
    public void Resume(int earlier) => (Count, limit) = (Count + earlier, (int)Math.Min(int.MaxValue - 2L, (long)limit + earlier));

    /// <summary>One round with every subsystem.</summary>
    public void AskAll(Request request)
    {
        Count++;
        Ask(request, formulation.HostedBlocks);
    }

    /// <summary>Part of a round, or bookkeeping; the caller counts.</summary>
    public void Ask(Request request, int[] blocks) => host!.Run(request, blocks, Exchange);

    public void Dispose() => host?.Dispose();
}
