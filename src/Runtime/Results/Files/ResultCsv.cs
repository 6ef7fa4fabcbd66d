using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace AlcLang.Runtime.Results.Files;

/// <summary>A result as one table for a spreadsheet: a row for each variable, expression, constraint and link.</summary>
internal static class ResultCsv
{
    private static readonly string[] Header = ["kind", "name", "value", "violation", "slack", "price", "active", "from", "to"];

    public static void Write(SolveResult result, Stream stream)
    {
        // Without a byte-order mark, spreadsheets on Windows take UTF-8 for a code page.
        using var text = new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true), leaveOpen: true);
        using var csv = new CsvWriter(text, new CsvConfiguration(CultureInfo.InvariantCulture));
        Row(csv, Header);
        Row(csv, "format", "version", Number(ResultJson.FormatVersion));
        Row(csv, "status", Text(result.Model), Words.Of(result.Status));
        Row(csv, "objective", Text(result.Model), Number(result.Objective));
        foreach (var (name, value) in result.Variables)
            Row(csv, "variable", Text(name), Number(value));
        foreach (var (name, value) in result.Expressions)
            Row(csv, "expression", Text(name), Number(value));
        foreach (var (name, (violation, slack, multiplier, active)) in result.Constraints)
            Row(csv, "constraint", Text(name), "", Number(violation), Number(slack), Number(multiplier), active ? "true" : "false");
        foreach (var link in result.Links)
            Row(csv, "link", Text(link.Variable), "", Number(Math.Abs(link.Gap)), "", Number(link.Price), "", Text(link.From), Text(link.To));
    }

    private static void Row(CsvWriter csv, params ReadOnlySpan<string> cells)
    {
        for (int i = 0; i < Header.Length; i++)
            csv.WriteField(i < cells.Length ? cells[i] : "");
        csv.NextRecord();
    }

    private static string Number(double value) => double.IsFinite(value) ? (value == 0 ? 0 : value).ToString(CultureInfo.InvariantCulture) : "";

    // An apostrophe makes a spreadsheet show a cell as text. The library's own guard would also catch negative numbers.
    private static string Text(string text) => text.Length == 0 || char.IsLetter(text[0]) || text[0] == '_' ? text : "'" + text;
}
