using AlcLang.Report.Charts;
using AlcLang.Report.Markup;
using AlcLang.Runtime.Results;

namespace AlcLang.Report.Sweeps;

/// <summary>Curves over one param, or maps over two. More params have only the table.</summary>
internal sealed class SweepCharts(SweepResult sweep)
{
    // Of the variables, and again of the lets. A chart takes up to 50 kB.
    private const int MostCharts = 16;

    // An interior-point method ends about so far from a bound of zero.
    private const double NearZero = 1e-5;

    private readonly List<SweptAxis> axes = SweptAxis.Of(sweep);

    private bool HasCharts => axes.Count is 1 or 2
        && axes.SelectMany(axis => axis.Values).All(ValueRange.IsDrawable)
        && sweep.Points.Any(point => point.Status == SolveStatus.Optimal);

    public Html OfObjective(Response objective)
    {
        if (!HasCharts)
            return Html.Empty;
        string crosses = sweep.Points.All(point => point.Status == SolveStatus.Optimal)
            ? ""
            : " A cross marks a point without an optimum.";
        if (axes is not [var axis])
            return Parts.Grid([.. Maps(objective, "The best that each pair of values allows." + crosses), Slices(objective)]);

        string caption = $"The best that each value allows. If {axis.Axis.Name} is a limit on a second aim, "
            + "this is the Pareto front of the two.";
        var plot = Curve("objective", objective) with { Width = Plot.FullWidth };
        return Parts.Figure(objective.Title, caption + crosses, plot.Draw());
    }

    public Html Of(string id, List<Response> responses, bool areAll)
    {
        if (!HasCharts)
            return Html.Empty;
        var varying = responses.Where(response => response.Varies).OrderBy(IsNearZero).ToList();
        var figures = varying.Take(MostCharts).SelectMany((response, index) => Figures($"{id}{index}", response));
        string[] level = [.. responses.Where(response => !response.Varies).Select(Level)];
        string[] omitted = [.. varying.Skip(MostCharts).Select(response => response.Name)];
        var rest = Parts.Note(areAll ? "" : $"Only the first {Print.Count(responses.Count)} are followed here.");
        var same = Parts.Names("The same at every optimum", level);
        return Html.Of($"{same}{Parts.Grid(figures)}{Parts.Names("Not plotted", omitted)}{rest}");
    }

    /// <summary>Of a family only the ends are followed, and members between them may change.</summary>
    private static string Level(Response response)
    {
        string range = Print.Range(response.Traces.SelectMany(trace => trace.Values)).In(response.Unit);
        return $"{(response.Traces.Length > 1 ? "the range of " : "")}{response.Name} = {range}";
    }

    private static bool IsNearZero(Response response) =>
        response.Ranges.All(range => range.Least > -NearZero && range.Greatest < NearZero);

    private IEnumerable<Html> Figures(string id, Response response)
    {
        string caption = IsNearZero(response)
            ? "These values are so near zero that they may be only the solver's tolerance."
            : "";
        if (axes.Count == 2)
            return Maps(response, caption);
        var plot = Curve(id, response);
        return [Parts.Figure(response.Title, caption, response.Traces.Length > 1 ? plot.DrawWithKeys() : plot.Draw())];
    }

    private Plot Curve(string id, Response response)
    {
        var axis = axes[0];
        var failures = axis.Offsets.Index().Where(place => FailureAt(place.Item) is not null);
        var traces = response.Traces.Select(trace => trace with { Values = axis.Along(trace.Values) });
        return new(id, response.Title, axis.Abscissa, [.. traces])
        {
            Failures = failures.ToDictionary(place => place.Index, place => FailureAt(place.Item)!),
        };
    }

    private IEnumerable<Html> Maps(Response response, string caption)
    {
        foreach (var trace in response.Traces)
        {
            string title = trace.Name.Length == 0 ? response.Title : $"{response.Title}, the {trace.Name}";
            var map = new Map(title, axes[0].Side, axes[1].Side, (column, row) => trace.Values[PointAt(column, row)])
            {
                FailureAt = (column, row) => FailureAt(PointAt(column, row)),
            };
            yield return Parts.Figure(title, caption, map.Draw());
        }

        int PointAt(int column, int row) => axes[0].Offsets[column] + axes[1].Offsets[row];
    }

    /// <summary>Curves along the param with more values, at a few of the other's from its least to its greatest.</summary>
    private Html Slices(Response objective)
    {
        var (along, other) = axes[0].Values.Length >= axes[1].Values.Length ? (axes[0], axes[1]) : (axes[1], axes[0]);
        int count = Math.Min(other.Values.Length, Plot.NamedTraces);
        var traces = Enumerable.Range(0, count)
            .Select(slice => slice * (other.Values.Length - 1) / (count - 1))
            .Select(place => new Trace(other.NameOf(place), along.Along(objective.Traces[0].Values, other.Offsets[place])));
        var plot = new Plot("slices", objective.Title, along.Abscissa, [.. traces]);
        string caption = "Cuts through the map. A line breaks where there is no optimum.";
        return Parts.Figure(objective.Title, caption, plot.DrawWithKeys());
    }

    private string? FailureAt(int point) =>
        sweep.Points[point].Status is var status and not SolveStatus.Optimal ? $"no optimum ({Words.Of(status)})" : null;
}
