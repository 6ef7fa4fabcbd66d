using AlcLang.Report.Markup;
using AlcLang.Runtime.Results;

using Entry = System.Collections.Generic.KeyValuePair<string, AlcLang.Sensitivity>;

namespace AlcLang.Report.Design;

/// <summary>How the optimum moves with each param, as a tornado chart of elasticities.</summary>
internal static class SensitivityChart
{
    // The rest are in a table below.
    private const int MostBars = 12;
    private const int MostNames = 8;

    public static Html Of(SolveResult result)
    {
        var leftOut = result.ParamsLeftOut.GroupBy(pair => pair.Value, pair => pair.Key)
            .Select(names => Parts.Note($"Left out: {Print.Some([.. names], MostNames)} ({names.Key})."));
        if (result.Sensitivities.Count == 0)
            return Html.Of($"{leftOut}");

        List<Entry> largest = [.. result.Sensitivities.Take(MostBars)];
        double longest = largest.Select(entry => Math.Abs(entry.Value.Elasticity)).Aggregate(0.0, double.MaxNumber);
        var chart = Html.Of($"""
            <div class="scroll" tabindex="0" role="group" aria-label="Chart of sensitivities"><table class="tornado">
            <thead><tr><th scope="col">Param</th><th scope="col" colspan="2">Elasticity</th>
            <th scope="col">Derivative</th><th scope="col">Raising it</th></tr></thead>
            <tbody>{largest.Select(entry => Row(entry, longest, result))}</tbody></table></div>
            """);
        string caption = "The elasticity is the percent by which the optimal objective changes for one percent "
            + "more of a param, with the design optimized anew. It holds for small changes"
            + (result.Search is null ? "." : ", with whole numbers and catalogue values held.");
        return Html.Of($"{Parts.Figure("What the optimum depends on", caption, chart)}{Rest(result)}{leftOut}");
    }

    private static Html Row(Entry entry, double longest, SolveResult result)
    {
        var (derivative, elasticity) = entry.Value;
        string effect = EffectOf(entry.Value, longest, result);
        double length = longest > 0 && double.IsFinite(elasticity) ? 50 * Math.Abs(elasticity) / longest : 0;
        return Html.Of($"""
            <tr class="{effect}"><th scope="row">{entry.Key}</th>
            <td class="track"><i style="left:{(elasticity < 0 ? 50 - length : 50)}%;width:{length}%"></i></td>
            <td>{Print.Beside(elasticity, longest)}</td>
            <td>{Print.Number(derivative, 4).In(entry.Value.Unit)}</td><td>{effect}</td></tr>
            """);
    }

    /// <summary>Nothing where the param has no effect, or a result from a file does not say which way is better.</summary>
    private static string EffectOf(Sensitivity sensitivity, double longest, SolveResult result)
    {
        // A param of zero has an elasticity of exactly zero, however much it matters.
        bool isIdle = sensitivity.Derivative is 0 or double.NaN
            || (sensitivity.Elasticity != 0 && Print.IsNegligible(sensitivity.Elasticity, longest));
        if (isIdle || result.Details is not { } details)
            return "";
        return (sensitivity.Derivative > 0) == details.Model.Maximizes ? "helps" : "hurts";
    }

    private static Html Rest(SolveResult result)
    {
        if (result.Sensitivities.Count <= MostBars)
            return Html.Empty;
        var table = new FoldedTable<Entry>("params", "Param", entry => entry.Key)
            .WithNumber("Elasticity", entry => entry.Value.Elasticity, 4)
            .WithNumber("Derivative", entry => entry.Value.Derivative, 4)
            .WithUnit(entry => entry.Value.Unit, result.Sensitivities)
            .Draw("The largest elasticity first.", result.Sensitivities);
        string count = Print.Count(result.Sensitivities.Count, "param");
        return Html.Of($"<details><summary>All {count}</summary>{table}</details>");
    }
}
