using System.Collections.Concurrent;
using System.Diagnostics;
using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Analyses;

/// <summary>Counts and times the calls of all a model's tools, and holds them to the budget and to the number at once.</summary>
internal sealed class CallMeter
{
    private readonly ConcurrentDictionary<int, long> callsBySubsystem = [];
    private readonly ConcurrentDictionary<string, CallActivity> elsewhere = [];
    private readonly object gate = new();
    private CallActivity activity;
    private long calls;

    /// <summary>How many calls may be under way at once.</summary>
    public int Jobs { get; set; } = Environment.ProcessorCount;

    /// <summary>The value of <see cref="Calls"/> at which no more are made.</summary>
    public long Limit { get; set; } = long.MaxValue;

    /// <summary>The calls that have reached a tool, here or elsewhere, those under way included.</summary>
    public long Calls => Volatile.Read(ref calls);

    public bool IsLimited => Limit < long.MaxValue;

    public long Remaining => Math.Max(0, Limit - Calls);

    /// <summary>Here and elsewhere together.</summary>
    public CallActivity Activity
    {
        get
        {
            lock (gate)
                return elsewhere.Values.Aggregate(activity, (all, part) => all.With(part));
        }
    }

    /// <summary>The calls that one subsystem was the first to ask for.</summary>
    public long CallsBy(int subsystem) => callsBySubsystem.GetValueOrDefault(subsystem);

    /// <summary>Sets the budget to so many more calls, or to any number.</summary>
    public void Allow(long? more) => Limit = Calls + Math.Min(more ?? long.MaxValue, long.MaxValue - Calls);

    /// <summary>Makes a call once there is room for it.</summary>
    /// <exception cref="CallLimitException">The budget is spent.</exception>
    public T Run<T>(int subsystem, Func<T> call, CancellationToken cancellation)
    {
        Enter(subsystem, cancellation);
        long began = Stopwatch.GetTimestamp();
        try
        {
            return call();
        }
        finally
        {
            lock (gate)
            {
                activity = activity.With(new CallActivity(-1, 1, Stopwatch.GetElapsedTime(began).TotalSeconds));
                Monitor.Pulse(gate);
            }
        }
    }

    /// <summary>Takes on the further calls of another process, and its latest activity.</summary>
    public void AddFromElsewhere(string process, IEnumerable<(int Subsystem, long Calls)> more, CallActivity latest)
    {
        foreach (var (subsystem, count) in more)
            Count(subsystem, count);
        elsewhere[process] = latest;
    }

    // A call that waits here waits for others that the same token ends.
    private void Enter(int subsystem, CancellationToken cancellation)
    {
        lock (gate)
        {
            while (activity.UnderWay >= Jobs)
                Monitor.Wait(gate);
            if (cancellation.IsCancellationRequested || Remaining == 0)
            {
                Monitor.Pulse(gate);
                cancellation.ThrowIfCancellationRequested();
                throw new CallLimitException();
            }

            activity = activity with { UnderWay = activity.UnderWay + 1 };
            Count(subsystem, 1);
        }
    }

    private void Count(int subsystem, long more)
    {
        Interlocked.Add(ref calls, more);
        callsBySubsystem.AddOrUpdate(subsystem, more, (_, count) => count + more);
    }
}

/// <summary>The calls that are running, those that have ended, and the time that the latter took together.</summary>
internal readonly record struct CallActivity(int UnderWay, long Ended, double Seconds)
{
    public CallActivity With(CallActivity other) => new(UnderWay + other.UnderWay, Ended + other.Ended, Seconds + other.Seconds);
}
