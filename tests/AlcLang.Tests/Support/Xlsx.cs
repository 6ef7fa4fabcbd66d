using System.IO.Compression;
using System.Security;
using static System.FormattableString;

namespace AlcLang.Tests.Support;

/// <summary>Writes the least that ECMA-376 asks of a workbook.</summary>
internal static class Xlsx
{
    private const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    // Styles 1 to 3 show a percentage, a date, and a number with a literal percent sign.
    private const string Styles = $"""
        <styleSheet {Main}><numFmts><numFmt numFmtId="164" formatCode="0.0&quot;%&quot;"/></numFmts>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="9" applyNumberFormat="1"/><xf numFmtId="14" applyNumberFormat="1"/>
        <xf numFmtId="164" applyNumberFormat="1"/></cellXfs></styleSheet>
        """;

    /// <summary>A cell as XML, from its attributes on.</summary>
    public sealed record Raw(string Xml);

    public static Raw Styled(double value, int style) => new(Invariant($"s=\"{style}\"><v>{value}</v>"));

    /// <summary>The XML of a sheet's cells: numbers, texts, <see cref="Raw"/> ones, or null.</summary>
    public static string Cells(params object[][] rows) => $"<sheetData>{string.Concat(rows.Select(Row))}</sheetData>";

    public static byte[] Of(params (string Name, string Xml)[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            var entries = sheets.Select((sheet, i) => $"<sheet name=\"{sheet.Name}\" sheetId=\"{i + 1}\" r:id=\"s{i}\"/>");
            var links = sheets.Select((_, i) => Link($"s{i}", "worksheet", $"worksheets/sheet{i}.xml")).Append(Link("t", "styles", "styles.xml"));
            Add(zip, "_rels/.rels", Links([Link("w", "officeDocument", "xl/workbook.xml")]));
            Add(zip, "xl/workbook.xml", $"<workbook {Main} xmlns:r=\"{Relationships}\"><sheets>{string.Concat(entries)}</sheets></workbook>");
            Add(zip, "xl/_rels/workbook.xml.rels", Links(links));
            Add(zip, "xl/styles.xml", Styles);
            foreach (var (i, sheet) in sheets.Index())
                Add(zip, $"xl/worksheets/sheet{i}.xml", $"<worksheet {Main}>{sheet.Xml}</worksheet>");
        }

        return bytes.ToArray();
    }

    private static string Row(object[] cells, int row) =>
        $"<row r=\"{row + 1}\">{string.Concat(cells.Select((cell, column) => cell is null ? "" : $"<c r=\"{(char)('A' + column)}{row + 1}\" {Content(cell)}</c>"))}</row>";

    private static string Content(object cell) => cell switch
    {
        Raw raw => raw.Xml,
        string text => $"t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is>",
        _ => Invariant($"><v>{cell}</v>"),
    };

    private static string Link(string id, string type, string target) => $"<Relationship Id=\"{id}\" Type=\"{Relationships}/{type}\" Target=\"{target}\"/>";

    private static string Links(IEnumerable<string> links) =>
        $"<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">{string.Concat(links)}</Relationships>";

    private static void Add(ZipArchive zip, string name, string xml)
    {
        using var writer = new StreamWriter(zip.CreateEntry(name, CompressionLevel.Fastest).Open());
        writer.Write(xml);
    }
}
