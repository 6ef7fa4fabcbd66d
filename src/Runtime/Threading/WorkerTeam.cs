using System.Runtime.ExceptionServices;

namespace AlcLang.Runtime.Threading;

/// <summary>
/// A loop over threads of our own. The thread pool will not do: an analysis blocks its thread for minutes, each thread
/// needs a number for its work space, and a round must not allocate.
/// </summary>
internal sealed class WorkerTeam(int threads) : IDisposable
{
    // Enough that no thread waits long for another's last one.
    private const int ChunksOfThread = 32;

    // Counters this far apart share no line of a cache.
    private const int CounterSpacing = 32;

    private readonly List<Thread> helpers = [];
    private readonly SemaphoreSlim begin = new(0), done = new(0);
    private readonly Lock failureLock = new();

    // Where each share of the indices goes on. A thread begins with its own, whose data its core's cache may still hold.
    private readonly int[] next = new int[threads * CounterSpacing];
    private Action<int, int>? body;
    private int count, chunk, shares;
    private volatile Failure? failure;

    /// <summary>Calls <paramref name="action"/> with each index and a thread number, on at most so many threads. If some throw, the lowest index is the one that does here.</summary>
    public void For(int length, Action<int, int> action, int most)
    {
        int wanted = Math.Max(0, Math.Min(Math.Min(threads, most), length) - 1);
        (body, count, chunk, failure) = (action, length, Math.Max(1, length / (ChunksOfThread * threads)), null);

        // A few indices are begun in their order, which the caller may have chosen.
        shares = chunk == 1 ? 1 : wanted + 1;
        for (int share = 0; share < shares; share++)
            next[share * CounterSpacing] = FirstOf(share);
        while (helpers.Count < wanted)
        {
            int number = helpers.Count + 1;
            helpers.Add(new Thread(() => Help(number)) { IsBackground = true });
            helpers[^1].Start();
        }

        if (wanted > 0)
            begin.Release(wanted);
        Work(0);
        for (int helper = 0; helper < wanted; helper++)
            done.Wait();
        if (failure is { } first)
            ExceptionDispatchInfo.Throw(first.Exception);
    }

    public void Dispose()
    {
        body = null;
        if (helpers.Count > 0)
            begin.Release(helpers.Count);
        helpers.ForEach(helper => helper.Join());
        begin.Dispose();
        done.Dispose();
    }

    private void Help(int thread)
    {
        for (begin.Wait(); body is not null; begin.Wait())
        {
            Work(thread);
            done.Release();
        }
    }

    private int FirstOf(int share) => (int)((long)count * share / shares);

    private void Work(int thread)
    {
        for (int turn = 0; turn < shares; turn++)
            Work(thread, share: (thread + turn) % shares);
    }

    private void Work(int thread, int share)
    {
        int end = FirstOf(share + 1);
        for (int first; (first = Interlocked.Add(ref next[share * CounterSpacing], chunk) - chunk) < end && !(failure?.Index < first);)
        {
            int index = first;
            try
            {
                for (; index < Math.Min(end, first + chunk); index++)
                    body!(index, thread);
            }
            catch (Exception exception)
            {
                lock (failureLock)
                    failure = failure?.Index < index ? failure : new Failure(index, exception);
            }
        }
    }

    private sealed record Failure(int Index, Exception Exception);
}
