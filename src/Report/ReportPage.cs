using AlcLang.Report.Design;
using AlcLang.Report.Markup;
using AlcLang.Report.Solving;
using AlcLang.Report.Teams;

namespace AlcLang.Report;

/// <summary>The page of one solve, in the order in which an engineer needs it: the design, and then the solver.</summary>
internal static class ReportPage
{
    public static Html Of(SolveResult result)
    {
        var authors = result.Details is { } details ? Authors.Of(details.Model, result) : null;
        var choices = Choice.AllOf(result, authors);
        var limits = new Limits(result, choices);
        var design = Html.Of($"{VariableTable.Of(result, choices)}{Profiles.OfVariables(result, choices)}");
        var quantities = Html.Of($"{ResultTables.Expressions(result)}{Profiles.OfLets(result)}");
        return new Document(result.Model, Words.Of(result.Status), Facts(result)).With(
            Verdict.Of(result, limits),
            [
                new("variables", result.Status == SolveStatus.Optimal ? "Design" : "Last point", design),
                new("limits", "What binds", limits.Draw()),
                new("sensitivities", "Sensitivities", SensitivityChart.Of(result)),
                new("optima", "Optima", OptimaTable.Of(result)),
                new("quantities", "Named quantities", quantities),
                new("constraints", "Constraints", ResultTables.Constraints(result)),
                new("teams", "Teams and tools", FlowDiagram.Of(result, authors)),
                new("search", "Search", SearchProof.Of(result)),
                new("convergence", "Convergence", Convergence.Of(result)),
                new("structure", "Structure", Structure.Of(result)),
                new("links", "Links", ResultTables.Links(result)),
                new("failures", "Failed calls", ResultTables.Failures(result)),
                new("work", "Time and calls", ResultTables.Work(result)),
            ]);
    }

    private static string?[] Facts(SolveResult result) =>
    [
        Path.GetFileName(result.Details?.Model.Source.Path),
        result.Details is { } details ? Print.Count(details.Model.Subsystems.Count, "subsystem") : null,
        Print.Count(result.Variables.Count, "variable"),
        Print.Count(result.Constraints.Count, "constraint"),
        result.Method == SolveMethod.AllInOne ? null : $"{Words.Of(result.Coordination)} coordination",
        $"method {Words.Of(result.Method)}",
    ];
}
