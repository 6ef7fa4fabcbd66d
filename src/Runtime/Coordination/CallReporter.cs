using System.Runtime.ExceptionServices;
using AlcLang.Runtime.Analyses;

namespace AlcLang.Runtime.Coordination;

/// <summary>
/// Tells a listener of the calls, from a thread of its own, since the solving one may wait for hours.
/// </summary>
internal sealed class CallReporter : IDisposable
{
    // Often enough for a line on a screen to look alive.
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.2);

    private readonly IProgress<CallProgress> listener;
    private readonly CallMeter meter;
    private readonly Func<(double Objective, double Violation)> best;
    private readonly long earlierCalls;
    private readonly CallActivity earlier;
    private readonly Lock gate = new();
    private readonly ManualResetEventSlim ended = new();
    private readonly Thread timer;
    private ExceptionDispatchInfo? failure;

    /// <param name="listener">Hears one report at a time, and none after <see cref="Dispose"/>.</param>
    /// <param name="meter">What it has counted so far belongs to other solves.</param>
    /// <param name="best">The best confirmed design, in the model's own sense.</param>
    public CallReporter(IProgress<CallProgress> listener, CallMeter meter, Func<(double, double)> best)
    {
        (this.listener, this.meter, this.best) = (listener, meter, best);
        (earlierCalls, earlier) = (meter.Calls, meter.Activity);
        timer = new Thread(Tick) { IsBackground = true };
        timer.Start();
    }

    /// <summary>Reports now. What the listener threw on the timer's thread is thrown here.</summary>
    public void Report()
    {
        lock (gate)
        {
            failure?.Throw();
            var activity = meter.Activity;
            long answered = activity.Ended - earlier.Ended;
            double mean = answered > 0 ? (activity.Seconds - earlier.Seconds) / answered : double.NaN;
            var (objective, violation) = best();
            long calls = meter.Calls - earlierCalls;
            listener.Report(new CallProgress(calls, activity.UnderWay, mean, objective, violation));
        }
    }

    public void Dispose()
    {
        ended.Set();
        timer.Join();
        ended.Dispose();
    }

    private void Tick()
    {
        try
        {
            while (!ended.Wait(Interval))
                Report();
        }
        catch (Exception error)
        {
            // Left to itself it would end the process.
            lock (gate)
                failure = ExceptionDispatchInfo.Capture(error);
        }
    }
}
