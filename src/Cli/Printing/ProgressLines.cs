using System.Diagnostics;

namespace AlcLang.Cli.Printing;

/// <summary>The course of a solve: one line redrawn on a screen, or plain lines in a log.</summary>
internal sealed class ProgressLines(TextWriter writer, bool isScreen)
    : IProgress<Iteration>, IProgress<CallProgress>, IProgress<StudyProgress>, IDisposable
{
    // A log gets the first iterations, and then one now and then.
    private const int AlwaysLogged = 30;
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan RedrawInterval = TimeSpan.FromSeconds(0.1);

    // The calls and the state of a study are logged ever more seldom, so that a day's log stays short, but at least once a minute.
    private const double CallShareOfElapsed = 0.2;
    private static readonly TimeSpan LongestCallInterval = TimeSpan.FromMinutes(1);

    // A line that wraps cannot be redrawn, and terminals are seldom narrower than 80 columns.
    private const int WidestRedrawn = 79;

    private readonly long began = Stopwatch.GetTimestamp();
    private readonly Lock gate = new();
    private TimeSpan lastShown, lastStateLogged;
    private CallProgress? calls;
    private StudyProgress? study;
    private int rows;
    private int drawnWidth;
    private bool hasWritten;

    private TimeSpan Elapsed => Stopwatch.GetElapsedTime(began);

    private string Erasure => $"\r{new string(' ', drawnWidth)}\r";

    public void Report(Iteration value)
    {
        lock (gate)
        {
            if (isScreen && !value.IsTrial)
                Redraw(() => Describe(value));
            else if (!isScreen && (rows < AlwaysLogged || Elapsed - lastShown >= LogInterval))
                Log(value);
        }
    }

    public void Report(CallProgress value)
    {
        lock (gate)
        {
            calls = value;

            // Analyses that only lets read are called at the end, and until then the line shows the iterations.
            if (value.Calls == 0)
                return;
            string Text() => study is null ? Describe(value) : DescribeStudy();
            if (isScreen)
                Redraw(Text);
            else if (IsStateDue())
                Log(Text());
        }
    }

    public void Report(StudyProgress value)
    {
        lock (gate)
        {
            study = value;
            if (isScreen)
                Redraw(DescribeStudy);
            else if (IsStateDue())
                Log(DescribeStudy());
        }
    }

    /// <summary>Lets something else be printed on lines of its own, whatever other threads report.</summary>
    public void MakeWayFor(Action print)
    {
        lock (gate)
        {
            if (isScreen && hasWritten)
                Write(Erasure);
            print();
        }
    }

    /// <summary>Leaves the way clear for the result.</summary>
    public void Dispose()
    {
        if (hasWritten)
            Write(isScreen ? Erasure : "\n");
    }

    private static string Describe(Iteration value) =>
        $"round {Format.Whole(value.Rounds)}  objective {Format.Number(value.Objective)}"
        + $"  gap {Format.Number(value.Inconsistency, 2)}  imbalance {Format.Number(value.Stationarity, 2)}";

    private static string Describe(CallProgress value)
    {
        string each = double.IsNaN(value.SecondsPerCall) ? "" : $", {Format.Duration(value.SecondsPerCall)} each";
        string best = double.IsNaN(value.Objective)
            ? "no design yet"
            : $"best {Format.Number(value.Objective)}  violation {Format.Number(value.Violation, 2)}";
        return $"{Format.Count(value.Calls, "call")}, {Format.Whole(value.UnderWay)} under way{each}  {best}";
    }

    private static string MethodRow(params string[] cells) =>
        $"{cells[0],5} {cells[1],7} {cells[2],16} {cells[3],14} {cells[4],13} {cells[5],11}\n";

    private static string TrialRow(params string[] cells) =>
        $"{cells[0],5} {cells[1],7} {cells[2],16} {cells[3],14} {cells[4],13}\n";

    private string DescribeStudy()
    {
        string best = double.IsNaN(study!.Objective) ? "" : $"  best {Format.Number(study.Objective)}";
        string bound = double.IsNaN(study.Bound) ? "" : $"  bound {Format.Number(study.Bound)}";
        string paid = calls is { Calls: > 0 } ? $"  {Format.Count(calls.Calls, "call")}, {Format.Whole(calls.UnderWay)} under way" : "";
        return $"{Format.Whole(study.Done)} solved, {Format.Whole(study.Open)} open{best}{bound}{paid}";
    }

    private bool IsStateDue()
    {
        var now = Elapsed;
        long interval = Math.Clamp((CallShareOfElapsed * now).Ticks, LogInterval.Ticks, LongestCallInterval.Ticks);
        return (now - lastStateLogged).Ticks >= interval;
    }

    private string WithClock(string text) => $"{text}  {Format.Whole((long)Elapsed.TotalSeconds)} s";

    private void Redraw(Func<string> describe)
    {
        if (Elapsed - lastShown < RedrawInterval)
            return;
        string line = WithClock(describe());
        drawnWidth = Math.Min(WidestRedrawn, Math.Max(drawnWidth, line.Length));
        Write('\r' + line.PadRight(drawnWidth)[..drawnWidth]);
        lastShown = Elapsed;
    }

    private void Log(string state)
    {
        Write($"... {WithClock(state)}\n");
        lastStateLogged = Elapsed;
    }

    private void Log(Iteration value)
    {
        if (value.IsTrial)
            LogTrial(value);
        else
            LogIteration(value);
        (lastShown, rows) = (Elapsed, rows + 1);
    }

    private void LogIteration(Iteration value)
    {
        if (rows == 0)
            Write(MethodRow("outer", "rounds", "objective", "inconsistency", "stationarity", "max weight"));
        Write(MethodRow(
            Format.Whole(value.Outer),
            Format.Whole(value.Rounds),
            Format.Number(value.Objective, 9),
            Format.Number(value.Inconsistency, 2),
            Format.Number(value.Stationarity, 2),
            Format.Number(value.MaxWeight, 3)));
    }

    private void LogTrial(Iteration value)
    {
        if (rows == 0)
            Write(TrialRow("trial", "calls", "objective", "violation", "stationarity"));
        Write(TrialRow(
            Format.Whole(value.Outer),
            Format.Whole(calls?.Calls ?? 0),
            Format.Number(value.Objective, 9),
            Format.Number(value.Inconsistency, 2),
            double.IsFinite(value.Stationarity) ? Format.Number(value.Stationarity, 2) : "-"));
    }

    private void Write(string text)
    {
        writer.Write(text);
        writer.Flush();
        hasWritten = true;
    }
}
