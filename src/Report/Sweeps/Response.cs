using AlcLang.Report.Charts;
using AlcLang.Report.Markup;

namespace AlcLang.Report.Sweeps;

/// <summary>
/// The objective, a variable or a let at each point of a sweep, and NaN wherever there is no optimum. A large family
/// has two traces: its greatest and its least member.
/// </summary>
internal sealed record Response(string Name, string? Unit, Trace[] Traces)
{
    // Up to so many members, such as the bars of a small truss, are each followed on their own.
    private const int MostMembers = 10;

    // Of the variables, and again of the lets. Each takes memory for every point.
    private const int MostFollowed = 200;

    public string Title => Print.Titled(Name, Unit);

    /// <summary>The range of each trace that has a value.</summary>
    public IEnumerable<ValueRange> Ranges => Traces
        .Select(trace => Array.FindAll(trace.Values, double.IsFinite))
        .Where(values => values.Length > 0)
        .Select(values => new ValueRange(values.Min(), values.Max()));

    public bool Varies => Ranges.Any(range => !range.IsLevel);

    public static Response OfObjective(SweepResult sweep)
    {
        var values = sweep.Points.Select(point => point.Status == SolveStatus.Optimal ? point.Objective : double.NaN);
        return new("Objective", sweep.ObjectiveUnit, [new Trace("", [.. values])]);
    }

    /// <summary>The first responses in the model's order, and whether those are all.</summary>
    public static (List<Response> Responses, bool AreAll) Of(
        SweepResult sweep, Func<SweepPoint, IReadOnlyDictionary<string, double>> valuesOf)
    {
        var optima = sweep.Points.Index().Where(point => point.Item.Status == SolveStatus.Optimal).ToList();

        // A param may set a size, so points need not have the same names.
        var families = optima.SelectMany(point => valuesOf(point.Item).Keys).Distinct().GroupBy(Print.Family);
        var groups = families.SelectMany(family => family.Count() > MostMembers ? [[.. family]] : family.Chunk(1)).ToList();
        var followed = groups.Take(MostFollowed).Select(names => (Names: names, Response: Blank(sweep, names))).ToList();
        var responseOf = followed.SelectMany(group => group.Names.Select(name => (name, group.Response))).ToDictionary();
        foreach (var (index, point) in optima)
        {
            foreach (var (name, value) in valuesOf(point))
                responseOf.GetValueOrDefault(name)?.Add(index, value);
        }

        return (followed.ConvertAll(group => group.Response), groups.Count == followed.Count);
    }

    private static Response Blank(SweepResult sweep, string[] names)
    {
        string? unit = sweep.Units.GetValueOrDefault(names[0]);
        return names.Length == 1
            ? new(names[0], unit, [Unknown("")])
            : new(Print.Family(names[0]), unit, [Unknown("greatest"), Unknown("least")]);

        Trace Unknown(string name) => new(name, [.. Enumerable.Repeat(double.NaN, sweep.Points.Count)]);
    }

    private void Add(int point, double value)
    {
        Traces[0].Values[point] = double.MaxNumber(Traces[0].Values[point], value);
        Traces[^1].Values[point] = double.MinNumber(Traces[^1].Values[point], value);
    }
}
