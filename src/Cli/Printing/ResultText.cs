using AlcLang.Runtime.Model;
using AlcLang.Runtime.Results;

namespace AlcLang.Cli.Printing;

/// <summary>A result for people. The verdict comes last, where the eye is when the command ends.</summary>
internal static class ResultText
{
    private const int MostLinks = 12;
    private const int MostSensitivities = 12;
    private const int MostConflicts = 10;
    private const int MostOptima = 10;
    private const int MostFailures = 5;
    private const int MostNames = 6;

    public static void Write(TextWriter writer, BoundModel model, SolveResult result, bool showsAll, bool inColour)
    {
        var design = new DesignText(model, result, showsAll);
        design.WriteTo(writer);
        WriteLinks(writer, result, showsAll);
        WriteSensitivities(writer, result, showsAll);
        WriteParamsLeftOut(writer, result, showsAll);
        WriteOptima(writer, result, showsAll);
        WriteConflicts(writer, result, showsAll);
        WriteFailures(writer, result, showsAll);
        bool isLong = result.Links.Count > MostLinks
            || result.Conflicts.Count > MostConflicts
            || result.Sensitivities.Count > MostSensitivities;
        if (design.IsSummary || (isLong && !showsAll))
            writer.WriteLine("This is a summary; --all, --csv FILE and --json give every value.\n");
        WriteVerdict(writer, model, result, inColour);
    }

    private static void WriteLinks(TextWriter writer, SolveResult result, bool showsAll)
    {
        bool isShortened = !showsAll && result.Links.Count > MostLinks;
        var rows = new Columns();
        foreach (var link in isShortened ? result.Links.OrderByDescending(link => Math.Abs(link.Price)).Take(MostLinks / 2) : result.Links)
        {
            rows.Add(
                link.Variable, $"{link.From} -- {link.To}", $"price {Format.Number(link.Price, 4)}".In(link.PriceUnit),
                $"gap {Format.Number(link.Gap, 2)}".In(result.Units.GetValueOrDefault(link.Variable)));
        }

        rows.WriteTo(writer, isShortened ? $"links (the dearest of {Format.Whole(result.Links.Count)})" : "links");
    }

    private static void WriteOptima(TextWriter writer, SolveResult result, bool showsAll)
    {
        var rows = new Columns();
        foreach (var optimum in result.Optima)
            rows.Add(Format.Number(optimum.Objective, 9).In(result.ObjectiveUnit), $"from {Format.Count(optimum.Count, "start")}");
        rows.WriteTo(writer, "optima", showsAll ? int.MaxValue : MostOptima);
    }

    private static void WriteSensitivities(TextWriter writer, SolveResult result, bool showsAll)
    {
        var rows = new Columns();
        foreach (var (name, sensitivity) in result.Sensitivities)
        {
            rows.Add(
                name,
                $"elasticity {Format.Number(sensitivity.Elasticity, 4)}",
                $"derivative {Format.Number(sensitivity.Derivative, 4)}".In(sensitivity.Unit));
        }

        rows.WriteTo(writer, "sensitivities", showsAll ? int.MaxValue : MostSensitivities);
    }

    private static void WriteParamsLeftOut(TextWriter writer, SolveResult result, bool showsAll)
    {
        var rows = new Columns();
        foreach (var alike in result.ParamsLeftOut.GroupBy(param => param.Value, param => param.Key))
            rows.Add(Format.List([.. alike], name => name, showsAll ? int.MaxValue : MostNames), alike.Key);
        rows.WriteTo(writer, "params without a sensitivity");
    }

    private static void WriteConflicts(TextWriter writer, SolveResult result, bool showsAll)
    {
        var rows = new Columns();
        foreach (var conflict in result.Conflicts)
        {
            string gap = Format.Number(Math.Abs(conflict.Gap), 4).In(result.UnitOf(conflict));
            rows.Add(
                $"{Words.Of(conflict.Kind)} {conflict.Name}",
                conflict.Kind switch
                {
                    ConflictKind.Link => $"copies differ by {gap}",
                    ConflictKind.Constraint => conflict.Gap == 0 ? "in the way" : $"broken by {gap}",
                    _ => $"reached {Format.Number(conflict.Gap, 4)}".In(result.UnitOf(conflict)),
                },
                Format.List(conflict.Subsystems, name => name, showsAll ? int.MaxValue : MostNames));
        }

        rows.WriteTo(writer, "conflicts", showsAll ? int.MaxValue : MostConflicts);
    }

    private static void WriteFailures(TextWriter writer, SolveResult result, bool showsAll)
    {
        var shown = result.Failures.Take(showsAll ? int.MaxValue : MostFailures).ToList();
        var rows = new Columns();
        foreach (var failure in shown)
            rows.Add(failure.Text, failure.Reason);
        long count = result.Counts.FailedCalls;
        rows.WriteTo(writer, shown.Count < count ? $"failed calls ({Format.Whole(shown.Count)} of {Format.Whole(count)})" : "failed calls");
    }

    private static void WriteVerdict(TextWriter writer, BoundModel model, SolveResult result, bool inColour)
    {
        string status = Words.Of(result.Status);
        if (inColour)
            status = $"\e[1;{(result.Status == SolveStatus.Optimal ? "32" : "31")}m{status}\e[0m";
        writer.WriteLine($"{result.Model}: {status}");
        writer.WriteLine($"  objective  {Format.Number(result.Objective, 9).In(result.ObjectiveUnit)}{(model.Maximizes ? " (maximized)" : "")}");
        writer.WriteLine(
            $"  residuals  feasibility {Format.Number(result.Kkt.Feasibility, 2)}, stationarity {Format.Number(result.Kkt.Stationarity, 2)}, "
            + $"complementarity {Format.Number(result.Kkt.Complementarity, 2)}");

        string calls = result.Counts.ExternCalls > 0 ? $" and {Format.Count(result.Counts.ExternCalls, "analysis call")}" : "";
        if (result.Counts.FailedCalls > 0)
            calls += $" ({Format.Whole(result.Counts.FailedCalls)} failed)";
        string coordination = result.Method == SolveMethod.AllInOne ? "" : $", {Words.Of(result.Coordination)}";
        writer.WriteLine($"  work       {Format.Count(result.Counts.Rounds, "round")}{calls} in {Format.Seconds(result.Seconds.Solve)} ({Words.Of(result.Method)}{coordination})");
        if (result.Message.Length > 0)
            writer.WriteLine(result.Message);
    }
}
