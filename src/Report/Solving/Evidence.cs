using AlcLang.Report.Markup;

namespace AlcLang.Report.Solving;

/// <summary>How nearly the reported point meets the KKT conditions, and what it took to get there.</summary>
internal static class Evidence
{
    public static IEnumerable<Html> Of(SolveResult result)
    {
        var counts = result.Counts;
        string calls = counts.ExternCalls > 0 ? ", " + Print.Count(counts.ExternCalls, "analysis call") : "";
        string failed = counts.FailedCalls > 0 ? $" ({Print.Count(counts.FailedCalls)} failed)" : "";
        return
        [
            Residual("Feasibility", result.Kkt.Feasibility, result.Tolerance),
            Residual("Stationarity", result.Kkt.Stationarity, result.Tolerance),
            Residual("Complementarity", result.Kkt.Complementarity, result.Tolerance),
            Parts.Fact("Rounds", Print.Count(counts.Rounds), $"in {Print.Seconds(result.Seconds.Solve)}{calls}{failed}"),
        ];
    }

    private static Html Residual(string name, double value, double tolerance)
    {
        var (remark, tone) = value <= tolerance ? ($"✓ within {Print.Small(tolerance)}", "good")
            : double.IsNaN(value) ? ("not measured", "")
            : ($"✗ above {Print.Small(tolerance)}", "bad");
        return Parts.Fact(name, Print.Small(value), remark, tone);
    }
}
