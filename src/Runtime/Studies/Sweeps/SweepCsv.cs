using AlcLang.Runtime.Results.Files;

namespace AlcLang.Runtime.Studies.Sweeps;

/// <summary>A sweep as one table for a spreadsheet: a row for each point. Headers state units as a model's tables may.</summary>
internal static class SweepCsv
{
    public static void Write(SweepResult sweep, Stream stream)
    {
        // A param that sets a size gives the points different names.
        string[] variables = NamesOf(point => point.Variables), lets = NamesOf(point => point.Expressions);
        string[] priced = [.. sweep.Points.SelectMany(point => point.Sensitivities.Keys).Distinct().Order(StringComparer.Ordinal)];
        using var csv = ResultCsv.Open(stream);
        Row([
            .. sweep.Axes.Select(axis => Heading(axis.Name, axis.Unit)),
            "status",
            Heading("objective", sweep.ObjectiveUnit),
            .. variables.Concat(lets).Select(name => Heading(name, sweep.Units.GetValueOrDefault(name))),
            .. priced.Select(name => $"d objective / d {name}"),
        ]);
        foreach (var point in sweep.Points)
        {
            Row([
                .. sweep.Axes.Select(axis => Cell(point.Set, axis.Name)),
                Words.Of(point.Status),
                ResultCsv.Number(point.Objective),
                .. variables.Select(name => Cell(point.Variables, name)),
                .. lets.Select(name => Cell(point.Expressions, name)),
                .. priced.Select(name => point.Sensitivities.TryGetValue(name, out var known) ? ResultCsv.Number(known.Derivative) : ""),
            ]);
        }

        string[] NamesOf(Func<SweepPoint, IReadOnlyDictionary<string, double>> values) =>
            [.. sweep.Points.SelectMany(point => values(point).Keys).Distinct()];

        void Row(string[] cells)
        {
            foreach (string cell in cells)
                csv.WriteField(cell);
            csv.NextRecord();
        }
    }

    private static string Heading(string name, string? unit) => ResultCsv.Text(unit is null ? name : $"{name} ({unit})");

    private static string Cell(IReadOnlyDictionary<string, double> values, string name) =>
        ResultCsv.Number(values.GetValueOrDefault(name, double.NaN));
}
