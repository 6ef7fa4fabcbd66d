using AlcLang.Runtime.Results;

namespace AlcLang.Cli.Printing;

/// <summary>A sweep for people: a row for each point, and then how they ended.</summary>
internal static class SweepText
{
    private const int MostRows = 40;
    private const int MostVariables = 5;
    private const int Digits = 6;

    public static void Write(TextWriter writer, SweepResult sweep, bool showsAll)
    {
        string[] names = [.. sweep.Points.SelectMany(point => point.Variables.Keys.Concat(point.Expressions.Keys)).Distinct()];
        string[] shown = showsAll ? names : [.. names.Where(name => Varies(sweep, name)).Take(MostVariables)];
        var points = showsAll ? sweep.Points : Spread(sweep.Points);
        var rows = new Columns();
        rows.Add([.. sweep.Axes.Select(axis => Heading(axis.Name, axis.Unit)), "status", Heading("objective", sweep.ObjectiveUnit),
            .. shown.Select(name => Heading(name, sweep.Units.GetValueOrDefault(name)))]);
        foreach (var point in points)
        {
            rows.Add([.. sweep.Axes.Select(axis => Format.Number(point.Set[axis.Name])), Words.Of(point.Status),
                Cell(point, point.Objective, digits: 9), .. shown.Select(name => Cell(point, ValueOf(point, name), Digits))]);
        }

        rows.WriteTo(writer, points.Count < sweep.Points.Count ? $"points ({Format.Whole(points.Count)} of {Format.Whole(sweep.Points.Count)})" : "points");
        if (points.Count < sweep.Points.Count || shown.Length < names.Length)
            writer.WriteLine("This is a summary; --all, --csv FILE and --json give every value.\n");
        WriteEndings(writer, sweep);
    }

    private static void WriteEndings(TextWriter writer, SweepResult sweep)
    {
        var endings = sweep.Points.GroupBy(point => point.Status).OrderBy(ending => ending.Key).ToList();
        string tally = string.Join(", ", endings.Select(ending => $"{Format.Whole(ending.Count())} {Words.Of(ending.Key)}"));
        string calls = sweep.Counts.ExternCalls > 0 ? $" and {Format.Count(sweep.Counts.ExternCalls, "analysis call")}" : "";
        writer.WriteLine($"{sweep.Model}: {Format.Count(sweep.Points.Count, "point")}, {tally}");
        writer.WriteLine($"  work  {Format.Count(sweep.Counts.Rounds, "round")}{calls} in {Format.Seconds(sweep.Seconds.Solve)}");
        foreach (var first in endings.Where(ending => ending.Key != SolveStatus.Optimal).Select(ending => ending.First()))
        {
            string place = string.Join(", ", sweep.Axes.Select(axis => $"{axis.Name} = {Format.Number(first.Set[axis.Name]).In(axis.Unit)}"));
            writer.WriteLine($"At {place}: {first.Message}");
        }
    }

    private static IReadOnlyList<SweepPoint> Spread(IReadOnlyList<SweepPoint> points) => points.Count <= MostRows
        ? points
        : [.. Enumerable.Range(0, MostRows).Select(row => points[(int)((long)row * (points.Count - 1) / (MostRows - 1))])];

    private static bool Varies(SweepResult sweep, string name) => sweep.Points.Count == 1 || sweep.Points
        .Where(point => point.Status == SolveStatus.Optimal)
        .Select(point => Format.Number(ValueOf(point, name), Digits))
        .Distinct()
        .Skip(1)
        .Any();

    private static double ValueOf(SweepPoint point, string name) =>
        point.Variables.TryGetValue(name, out double value) ? value : point.Expressions.GetValueOrDefault(name, double.NaN);

    private static string Heading(string name, string? unit) => unit is null ? name : $"{name} ({unit})";

    // In a column of optima, any other number would be read as one.
    private static string Cell(SweepPoint point, double value, int digits) =>
        point.Status == SolveStatus.Optimal && !double.IsNaN(value) ? Format.Number(value, digits) : "-";
}
