using AlcLang.Report.Markup;

namespace AlcLang.Report.Design;

/// <summary>The distinct optima of several starts, and how each differs from the best.</summary>
internal static class OptimaTable
{
    private const int MostOptima = 50;
    private const int MostDifferences = 3;

    // A smaller share of its size is the tolerance's doing, or of no interest.
    private const double LeastDifference = 1e-3;

    public static Html Of(SolveResult result)
    {
        var optima = result.Optima;
        if (optima.Count == 0)
            return Html.Empty;
        int most = optima.Max(optimum => optimum.Count);
        string listed = optima.Count > MostOptima ? $" The best {MostOptima} are listed." : "";
        return new FoldedTable<int>("optima", "Optimum", rank => rank == 0 ? "best" : Print.Count(rank + 1))
            .WithNumber(Print.Titled("Objective", result.ObjectiveUnit), rank => optima[rank].Objective, 7)
            .WithNumber("Worse by", rank => Math.Abs(optima[rank].Objective - optima[0].Objective), 4)
            .WithCell("Starts", rank => Starts(optima[rank].Count))
            .WithCell("Differs most in", rank => Html.Of($"{Differences(optima[rank], optima[0], result)}"))
            .Draw(
                "Where the starts ended. More starts may find a better one." + listed,
                Enumerable.Range(0, Math.Min(optima.Count, MostOptima)));

        Html Starts(int count) => Html.Of($"{Parts.Share((double)count / most)} {Print.Count(count)}");
    }

    private static string Differences(Optimum other, Optimum best, SolveResult result)
    {
        // Each array is measured by its largest element, so that two remainders of zero do not differ.
        var sizes = best.Variables.Concat(other.Variables)
            .AggregateBy(pair => Print.Family(pair.Key), 0.0, (size, pair) => Math.Max(size, Math.Abs(pair.Value)))
            .ToDictionary();
        var differences =
            from pair in other.Variables
            let inBest = best.Variables[pair.Key]
            let size = sizes[Print.Family(pair.Key)]
            let distance = Math.Abs(pair.Value - inBest)
            where distance > Math.Max(LeastDifference * size, result.Tolerance)
            orderby distance / size descending
            select $"{pair.Key} = {Print.Beside(pair.Value, size)} (best: {Print.Beside(inBest, size)})";
        return string.Join(", ", differences.Take(MostDifferences));
    }
}
