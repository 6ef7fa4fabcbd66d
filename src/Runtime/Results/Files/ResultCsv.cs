using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace AlcLang.Runtime.Results.Files;

/// <summary>
/// A result as one table for a spreadsheet: a row for each variable, expression, constraint, bound and link, and two
/// for a param.
/// </summary>
internal static class ResultCsv
{
    private static readonly string[] Header = ["kind", "name", "value", "violation", "slack", "price", "active", "from", "to"];

    public static void Write(SolveResult result, Stream stream)
    {
        using var csv = Open(stream);
        bool hasUnits = HasUnits(result);
        Row(Header, "unit", "priceUnit");
        Row(["format", "version", Number(ResultJson.FormatVersion)]);
        Row(["status", Text(result.Model), Words.Of(result.Status)]);
        Row(["objective", Text(result.Model), Number(result.Objective)], result.ObjectiveUnit);
        foreach (var (name, value) in result.Variables)
            Row(["variable", Text(name), Number(value)], result.Units.GetValueOrDefault(name));
        foreach (var (name, value) in result.Expressions)
            Row(["expression", Text(name), Number(value)], result.Units.GetValueOrDefault(name));
        foreach (var (name, row) in result.Constraints)
        {
            string active = row.Active ? "true" : "false";
            Row(["constraint", Text(name), "", Number(row.Violation), Number(row.Slack), Number(row.Multiplier), active], row.Unit, row.PriceUnit);
        }

        foreach (var link in result.Links)
        {
            string[] cells = ["link", Text(link.Variable), "", Number(Math.Abs(link.Gap)), "", Number(link.Price), "", Text(link.From), Text(link.To)];
            Row(cells, result.Units.GetValueOrDefault(link.Variable), link.PriceUnit);
        }

        foreach (var (name, bound) in result.Bounds)
        {
            string side = BoundSides.WordOf(bound.Side);
            Row(["bound", Text(name), side, "", "", Number(bound.Price), "true"], priceUnit: bound.PriceUnit);
        }

        foreach (var (name, sensitivity) in result.Sensitivities)
        {
            Row(["derivative", Text(name), Number(sensitivity.Derivative)], sensitivity.Unit);
            Row(["elasticity", Text(name), Number(sensitivity.Elasticity)]);
        }

        void Row(ReadOnlySpan<string> cells, string? unit = null, string? priceUnit = null)
        {
            for (int i = 0; i < Header.Length; i++)
                csv.WriteField(i < cells.Length ? cells[i] : "");
            if (hasUnits)
            {
                csv.WriteField(UnitText(unit));
                csv.WriteField(UnitText(priceUnit));
            }

            csv.NextRecord();
        }
    }

    // Without a byte-order mark, spreadsheets on Windows take UTF-8 for a code page.
    public static CsvWriter Open(Stream stream) => new(
        new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true), leaveOpen: true),
        new CsvConfiguration(CultureInfo.InvariantCulture));

    private static bool HasUnits(SolveResult result) => result.ObjectiveUnit is not null
        || result.Units.Count > 0
        || result.Constraints.Values.Any(row => row.Unit is not null)
        || result.Sensitivities.Values.Any(sensitivity => sensitivity.Unit is not null);

    private static string UnitText(string? unit) => unit is ['1' or '(', ..] ? unit : Text(unit ?? "");

    public static string Number(double value) => double.IsFinite(value) ? (value == 0 ? 0 : value).ToString(CultureInfo.InvariantCulture) : "";

    // An apostrophe makes a spreadsheet show a cell as text. The library's own guard would also catch negative numbers.
    public static string Text(string text) => text.Length == 0 || char.IsLetter(text[0]) || text[0] == '_' ? text : "'" + text;
}
