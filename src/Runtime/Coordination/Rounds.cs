using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Coordination;

/// <summary>The coordinator's line to the subproblems. It counts the rounds, and knows when there may be no more.</summary>
internal sealed class Rounds(Formulation formulation, int limit, CancellationToken cancellation) : IDisposable
{
    private ISubproblemHost? host;
    private int innerLimit = int.MaxValue;

    /// <summary>What the present host holds.</summary>
    public Formulation Formulation { get; private set; } = formulation;

    public CancellationToken Cancellation => cancellation;

    public int Count { get; private set; }

    /// <summary>For each block, over all attempts.</summary>
    public Effort[] Efforts { get; } = new Effort[formulation.Blocks.Length];

    /// <summary>Takes over a host with subproblems that have not begun.</summary>
    public void Connect(Formulation hosted, ISubproblemHost fresh)
    {
        host?.Dispose();
        (Formulation, host) = (hosted, fresh);
    }

    public void Adopt(SettledScales scales) => host!.Adopt(scales);

    /// <summary>Whether this many more rounds are allowed.</summary>
    public bool Allow(int more = 1) => Count + more <= Math.Min(limit, innerLimit) && !cancellation.IsCancellationRequested;

    /// <summary>Does work that is allowed no more than so many rounds.</summary>
    public T Within<T>(int most, Func<T> work)
    {
        innerLimit = Count + most;
        try
        {
            return work();
        }
        finally
        {
            innerLimit = int.MaxValue;
        }
    }

    /// <summary>Counts on from the rounds of an earlier run, which do not use up this run's limit.</summary>
    public void Resume(int earlier)
    {
        Count += earlier;
        limit = (int)Math.Min(int.MaxValue / 2, (long)limit + earlier);
    }

    /// <summary>Counts a round. Past the limit there is only the last point to evaluate, for the result, and that is none.</summary>
    public void Begin()
    {
        if (Count < limit)
            Count++;
    }

    /// <summary>One round with every subsystem.</summary>
    public TReply AskAll<TReply>(Request<TReply> request)
    {
        Begin();
        Ask(request, Formulation.HostedBlocks);
        return request.Reply;
    }

    /// <summary>Part of a round that has begun; or bookkeeping, which moves no design and decides nothing.</summary>
    public void Ask(Request request, int[] blocks) => host!.Ask(request, blocks, Efforts);

    /// <inheritdoc cref="ISubproblemHost.ShareOut"/>
    public void ShareOut(int blocks, Action<int, int> work) => host!.ShareOut(blocks, work);

    public void Dispose() => host?.Dispose();
}
