using AlcLang.Report.Charts;
using AlcLang.Report.Markup;

namespace AlcLang.Report.Design;

/// <summary>Arrays and families along their indices: a trajectory, or the taper of a beam.</summary>
internal static class Profiles
{
    // Of the variables, and again of the lets. A plot takes up to 25 kB.
    private const int MostCharts = 24;

    // Few elements are separate things, such as the bars of a truss; many are samples of a curve.
    private const int MostBars = 12;
    private const int MostDiscreteBars = 100;

    // Bars stand on zero, so those that differ by less than this share look alike. Dots need no zero.
    private const double LeastBarShare = 0.2;

    // Where neighbours differ on average by more than this share of the range, their order means nothing.
    private const double RoughShare = 0.2;

    public static Html OfVariables(SolveResult result, IReadOnlyList<Choice> choices) =>
        Draw("variable", result, choices.Select(ElementOf));

    public static Html OfLets(SolveResult result) =>
        Draw("let", result, result.Expressions.Select(let => new Element(IndexedName.Of(let.Key), let.Value)));

    private static Element ElementOf(Choice choice) =>
        new(IndexedName.Of(choice.Name), choice.Shown, choice.BoundTouched, choice.IsDiscrete);

    private static Html Draw(string id, SolveResult result, IEnumerable<Element> elements)
    {
        List<Profile> profiles = [.. ProfileFinder.Of(elements).Where(profile => !profile.Range.IsLevel)];
        var figures = profiles.Take(MostCharts).Select((profile, index) => Figure($"{id}{index}", profile, result));
        string[] omitted = [.. profiles.Skip(MostCharts).Select(profile => profile.Name)];
        return Html.Of($"{Parts.Grid(figures)}{Parts.Names("Not plotted", omitted)}");
    }

    private static Html Figure(string id, Profile profile, SolveResult result)
    {
        var elements = profile.Elements;
        string title = Print.Titled(profile.Name, result.Units.GetValueOrDefault(elements[0].Name.ToString()));
        string caption = Print.Range(elements.Select(element => element.Value));
        if (profile.Shape == ProfileShape.Map)
            return Parts.Figure(title, caption, MapOf(title, profile).Draw());

        // Bounds that differ from element to element make no line.
        double[] bounds = [.. elements.Select(element => element.Bound).Where(double.IsFinite).Distinct()];
        double[] values = [.. elements.Select(element => element.Value)];
        double meanStep = values.Zip(values.Skip(1), (one, next) => Math.Abs(next - one)).Average();
        bool areSeparate = profile.Shape == ProfileShape.Line
            && values.Length <= (elements[0].IsDiscrete ? MostDiscreteBars : MostBars);
        var plot = new Plot(id, title, AbscissaOf(profile), [new Trace("", values)])
        {
            HasBars = areSeparate && profile.Range.Width > LeastBarShare * profile.Range.Size,
            IsScatter = areSeparate || meanStep > RoughShare * profile.Range.Width,
            Levels = bounds.Length <= 2 ? bounds : [],
        };
        string dashes = plot.Levels.Count > 0 ? "; dashed: a bound that is reached" : "";
        string sample = plot.IsScatter && values.Length > Plot.MostPoints ? "; an even sample, and the two extremes" : "";
        return Parts.Figure(title, caption + dashes + sample, plot.Draw());
    }

    private static Abscissa AbscissaOf(Profile profile)
    {
        var elements = profile.Elements;
        string NameOf(int point) => elements[point].Name.ToString();
        return profile.Shape switch
        {
            ProfileShape.Line =>
                new(IndexTitle(profile, profile.Along[0]), [.. IndicesAt(profile, profile.Along[0])], NameOf),
            ProfileShape.EndToEnd => EndToEnd(profile, NameOf),
            _ => new("elements, in order", [.. elements.Select((_, point) => point + 1.0)], NameOf),
        };
    }

    /// <summary>Each member begins where the one before it ends, so that arrays which join are one curve.</summary>
    private static Abscissa EndToEnd(Profile profile, Func<int, string> nameOf)
    {
        var (places, stretches) = (new List<double>(), new List<Stretch>());
        foreach (var member in profile.Elements.GroupBy(element => element.Name.Indices[0]))
        {
            double start = places.LastOrDefault();
            places.AddRange(member.Select((_, step) => start + step));
            stretches.Add(new Stretch(member.Key, start, places[^1]));
        }

        return new($"{IndexTitle(profile, 0)}, each along its own index", [.. places], nameOf) { Stretches = stretches };
    }

    private static Map MapOf(string title, Profile profile)
    {
        var (across, up) = (profile.Along[0], profile.Along[1]);
        var (columns, rows) = (Side(across), Side(up));
        var values = profile.Elements.ToDictionary(
            element => (element.Name.Indices[across], element.Name.Indices[up]), element => element.Value);
        return new Map(title, columns, rows, ValueAt);

        MapSide Side(int position) =>
            new(IndexTitle(profile, position), [.. IndicesAt(profile, position).Distinct().Order()]);

        double ValueAt(int column, int row) =>
            values.GetValueOrDefault(((int)columns.Values[column], (int)rows.Values[row]), double.NaN);
    }

    private static IEnumerable<double> IndicesAt(Profile profile, int position) =>
        profile.Elements.Select(element => (double)element.Name.Indices[position]);

    private static string IndexTitle(Profile profile, int position)
    {
        var name = profile.Elements[0].Name;
        return position < name.FamilyRank
            ? name.Pattern.Split('[')[0] + (name.FamilyRank > 1 ? $", index {position + 1}" : "")
            : "index" + (name.Indices.Length - name.FamilyRank > 1 ? $" {position - name.FamilyRank + 1}" : "");
    }
}
