using System.Runtime.ExceptionServices;

namespace AlcLang.Runtime.Threading;

/// <summary>
/// A loop over threads of our own. The thread pool will not do: an analysis blocks its thread for minutes, each thread
/// needs a number for its work space, and a round must not allocate.
/// </summary>
internal sealed class WorkerTeam(int threads) : IDisposable
{
    private readonly List<Thread> helpers = [];
    private readonly SemaphoreSlim begin = new(0), done = new(0);
    private readonly Lock failureLock = new();
    private Action<int, int>? body;
    private int count, chunk, next;
    private (int Index, Exception Exception)? failure;

    /// <summary>Calls <paramref name="action"/> with each index and a thread number, on at most so many threads. If some throw, the lowest index is the one that does here.</summary>
    public void For(int length, Action<int, int> action, int most)
    {
        int wanted = Math.Max(0, Math.Min(Math.Min(threads, most), length) - 1);
        (body, count, chunk, next, failure) = (action, length, Math.Max(1, length / (32 * threads)), 0, null);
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

    private void Work(int thread)
    {
        for (int first; failure is null && (first = Interlocked.Add(ref next, chunk) - chunk) < count;)
        {
            int index = first;
            try
            {
                for (; index < Math.Min(count, first + chunk); index++)
                    body!(index, thread);
            }
            catch (Exception exception)
            {
                lock (failureLock)
                    failure = failure?.Index < index ? failure : (index, exception);
            }
        }
    }
}
