using System.Diagnostics;

namespace AlcLang.Cli.Printing;

/// <summary>The course of a solve: one line redrawn on a screen, or a plain line for each iteration in a log.</summary>
internal sealed class ProgressLines(TextWriter writer, bool isScreen) : IProgress<Iteration>, IDisposable
{
    // A log gets the first iterations, and then one now and then.
    private const int AlwaysLogged = 30;
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan RedrawInterval = TimeSpan.FromSeconds(0.1);

    private readonly long began = Stopwatch.GetTimestamp();
    private TimeSpan lastShown;
    private int lines;
    private int drawnWidth;

    public void Report(Iteration value)
    {
        var now = Stopwatch.GetElapsedTime(began);
        if (isScreen ? now - lastShown < RedrawInterval : lines >= AlwaysLogged && now - lastShown < LogInterval)
            return;

        if (isScreen)
            Redraw(value, now);
        else
            Log(value);
        writer.Flush();
        (lastShown, lines) = (now, lines + 1);
    }

    /// <summary>Leaves the way clear for the result.</summary>
    public void Dispose()
    {
        if (lines > 0)
            writer.Write(isScreen ? $"\r{new string(' ', drawnWidth)}\r" : "\n");
        writer.Flush();
    }

    private void Redraw(Iteration value, TimeSpan now)
    {
        string line = $"round {Format.Whole(value.Rounds)}  objective {Format.Number(value.Objective)}  gap {Format.Number(value.Inconsistency, 2)}"
            + $"  imbalance {Format.Number(value.Stationarity, 2)}  {Format.Whole((long)now.TotalSeconds)} s";
        drawnWidth = Math.Max(drawnWidth, line.Length);
        writer.Write('\r' + line.PadRight(drawnWidth));
    }

    private void Log(Iteration value)
    {
        if (lines == 0)
            LogRow("outer", "rounds", "objective", "inconsistency", "stationarity", "max weight");
        LogRow(
            Format.Whole(value.Outer), Format.Whole(value.Rounds), Format.Number(value.Objective, 9),
            Format.Number(value.Inconsistency, 2), Format.Number(value.Stationarity, 2), Format.Number(value.MaxWeight, 3));
    }

    private void LogRow(string outer, string rounds, string objective, string inconsistency, string stationarity, string weight) =>
        writer.WriteLine($"{outer,5} {rounds,7} {objective,16} {inconsistency,14} {stationarity,13} {weight,11}");
}
