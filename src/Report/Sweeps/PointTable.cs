using AlcLang.Report.Markup;

namespace AlcLang.Report.Sweeps;

/// <summary>Every point of a sweep in its order. One without an optimum shows its ending, and no numbers.</summary>
internal static class PointTable
{
    private const int MostColumns = 12;

    // More rows than this travel compressed.
    private const int MostUnfolded = 200;

    public static Html Of(SweepResult sweep, Response objective, List<Response> responses)
    {
        var table = new FoldedTable<int>("points", "Point", point => SweptAxis.Settings(sweep, sweep.Points[point]))
        {
            FamilyOf = point => sweep.Points.Count > MostUnfolded ? "all points" : Print.Count(point),
        };
        table.With(new("Ending", point => Ending(sweep.Points[point].Status, ""), Endings));

        var single = responses.FindAll(response => response.Traces.Length == 1);
        foreach (var response in single.OrderByDescending(response => response.Varies).Take(MostColumns).Prepend(objective))
        {
            double[] values = response.Traces[0].Values;
            table.WithText(
                response.Title,
                point => double.IsNaN(values[point]) ? "" : Print.Number(values[point]),
                points => Print.Range(points.Select(point => values[point])));
        }

        bool hasAll = single.Count == responses.Count && single.Count <= MostColumns;
        return table.Draw(
            "The optimum at each point." + (hasAll ? "" : " The sweep's CSV and JSON have the other variables and lets."),
            Enumerable.Range(0, sweep.Points.Count));

        Html Endings(List<int> points)
        {
            var counts = points.CountBy(point => sweep.Points[point].Status);
            return Html.Of($"{counts.Select(pair => Ending(pair.Key, Print.Count(pair.Value) + " "))}");
        }
    }

    private static Html Ending(SolveStatus status, string count) =>
        Parts.Tag(count + Words.Of(status), status == SolveStatus.Optimal ? "" : "bad");
}
