using AlcLang.Report.Markup;
using AlcLang.Runtime.Results;

namespace AlcLang.Report.Solving;

/// <summary>What branch and bound did, and what that does and does not prove.</summary>
internal static class SearchProof
{
    public static Html Of(SolveResult result)
    {
        if (result.Search is not { } search)
            return Html.Empty;
        string bound = double.IsNaN(search.Bound) ? "none" : Print.Number(search.Bound, 7).In(result.ObjectiveUnit);
        var facts = Parts.Facts(
            Parts.Fact("Solves", Print.Count(search.Solves), "of relaxations and whole designs"),
            Parts.Fact("Parts left open", Print.Count(search.Open), "that may hold a better design"),
            Parts.Fact("Bound", bound, "on any whole design, if the relaxations are convex"));
        string held = result.Status == SolveStatus.Optimal
            ? "Proven: with the chosen values held, the other variables meet the KKT conditions. "
            : "";
        return Html.Of($"""
            {facts}<p class="muted">{held}
            Branch and bound lets whole numbers and catalogue values move freely, and drops each part of
            the search in which this relaxation finds nothing better. A solve finds a local optimum, so a part may have been
            dropped wrongly unless its relaxation is convex, which is not checked.</p>
            """);
    }
}
