using AlcLang.Runtime.Files;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Input;

public sealed class WorkbookTests
{
    private static readonly string Plain = Xlsx.Cells(["id", "load"], [1, 1.25], [2, 980]);
    private static readonly byte[] OlderFormat = File.ReadAllBytes(Path.Combine(Models.Root, "tests", "AlcLang.Tests", "Input", "loads.xls"));

    [Fact]
    public void Stored_numbers_are_never_ambiguous() => Assert.Equal([1.234, 0.1 + 0.2], Load(Xlsx.Cells(["load"], [1.234], [0.1 + 0.2])));

    [Fact]
    public void A_table_may_lie_anywhere_among_titles_comments_and_notes() => Assert.Equal([3.048, 6.096], Load(
        Xlsx.Cells(
            ["Pump 7, cold"], [], [null, "Pump speed", "Load"], [null, "rpm", "ft"], [null, 1450, 10, null, "checked"],
            [null, "# repeated"], [null, 2900, 20], [null, null, null, null, "by the lab"]),
        "m"));

    [Fact]
    public void A_formula_gives_its_saved_result() => Assert.Equal([6], Load(Xlsx.Cells(["load"], [new Xlsx.Raw("><f>2*3</f><v>6</v>")])));

    [Fact]
    public void A_number_merged_down_a_column_fills_its_rows() => Assert.Equal(
        [5, 5, 7], Load(Xlsx.Cells(["load", "id"], [5, 1], [null, 2], [7, 3]) + "<mergeCells><mergeCell ref=\"A2:A3\"/></mergeCells>"));

    [Theory]
    [InlineData(null, 0.05)]
    [InlineData("percent", 5)]
    public void A_percentage_is_a_fraction_whatever_the_header_says(string unit, double shown) =>
        Assert.Equal([shown, 7], Load(Xlsx.Cells(["load (%)"], [Xlsx.Styled(0.05, 1)], [Xlsx.Styled(7, 3)]), unit));

    [Theory]
    [InlineData("t=\"e\"><f>1/0</f><v>#DIV/0!</v>", "ALC0516: row 3, column 'load' holds '#DIV/0!'")]
    [InlineData("s=\"2\"><v>45000</v>", "ALC0516: row 3, column 'load' holds '2023-03-15")]
    [InlineData("t=\"b\"><v>1</v>", "ALC0516")]
    [InlineData("t=\"str\"><v>1.250</v>", "ALC0517")]
    [InlineData("><f>2*3</f>", "ALC0515")]
    [InlineData(">", "ALC0515: row 3")]
    public void A_cell_without_a_plain_number_is_refused(string cell, string message) =>
        Assert.Contains(message, Assert.Throws<ModelException>(() => Load(Xlsx.Cells(["load"], [2.5], [new Xlsx.Raw(cell)], [3]))).Message);

    [Theory]
    [InlineData("cruise", null)]
    [InlineData("Cruse", "did you mean 'Cruise'?")]
    [InlineData(null, "several sheets with data: 'Notes', 'Cruise'")]
    public void A_sheet_is_found_by_its_name(string sheet, string refusal)
    {
        byte[] book = Xlsx.Of(("Notes", Xlsx.Cells(["see overleaf"])), ("Cruise", Plain), ("Sheet3", Xlsx.Cells()));

        if (refusal is null)
            Assert.Equal(2, CsvTable.Parse(Workbook.Read("b.xlsx", book, sheet)).Rows);
        else
            Assert.Contains(refusal, Assert.Throws<ModelException>(() => Workbook.Read("b.xlsx", book, sheet)).Message);
    }

    [Fact]
    public void A_workbook_that_unpacks_past_the_limit_is_refused_unread() =>
        Assert.Contains("ALC0508", Assert.Throws<ModelException>(() => Load(new string('<', Workbook.MaxUnpackedBytes))).Message);

    [Fact]
    public void A_stray_cell_far_from_the_table_is_refused_before_the_rows_are_visited() => Assert.Contains(
        "ALC0509",
        Assert.Throws<ModelException>(() => Load("<sheetData><row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row></sheetData>")).Message);

    [Fact]
    public void Fuzzed_archives_are_read_or_refused() =>
        Mutations.Run([Xlsx.Of(("S", Plain))], 1000, bytes => CsvTable.Parse(Workbook.Read("b.xlsx", bytes, null)));

    [Fact]
    public void Fuzzed_sheets_are_read_or_refused() => Mutations.Run(
        [System.Text.Encoding.UTF8.GetBytes(Plain)],
        1000,
        bytes => CsvTable.Parse(Workbook.Read("b.xlsx", Xlsx.Of(("S", System.Text.Encoding.UTF8.GetString(bytes))), null)).TryGetColumn("load", out _));

    [Fact]
    public void Fuzzed_cells_and_merges_are_read_or_refused()
    {
        string sheet = Xlsx.Cells(["load (%)", "id"], [Xlsx.Styled(0.05, 1), Xlsx.Styled(45000, 2)], [null, new Xlsx.Raw("t=\"e\"><v>#N/A</v>")])
            + "<mergeCells><mergeCell ref=\"A2:A3\"/></mergeCells>";
        string[] words = ["0", "9", "99999", "2147483647", "A", "XFD", "ZZZZZZ", ":", "<row/>", "<c/>", " t=\"s\"", " t=\"d\"", "NaN"];

        Mutations.OfText([sheet], words, 500, text => ReadLoads(Xlsx.Of(("S", text)), "percent"));
    }

    // LibreOffice saved it, with loads of 10 ft and twice that.
    [Fact]
    public void The_older_format_is_read() => Assert.Equal([3.048, 6.096], ReadLoads(OlderFormat, "m"));

    // By MS-CFB, the size of a sector as a power of two; and the first sector and the count of the DIFAT.
    [Theory]
    [InlineData(30, new byte[] { 31, 0 })]
    [InlineData(68, new byte[] { 0, 0, 0, 0, 255, 255, 255, 127 })]
    public void Sizes_that_no_file_of_the_older_format_has_are_refused_unread(int offset, byte[] field)
    {
        byte[] book = [.. OlderFormat];
        field.CopyTo(book, offset);
        long before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains("ALC0506", Assert.Throws<ModelException>(() => Workbook.Read("b.xls", book, null)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void A_far_row_without_cells_is_refused_too() => Assert.Contains(
        "ALC0509",
        Assert.Throws<ModelException>(() => Workbook.Read("b.xlsx", Xlsx.Of(("S", "<sheetData><row r=\"2000000000\"/></sheetData>")), "S")).Message);

    [Fact]
    public void Fuzzed_workbooks_of_the_older_format_are_read_or_refused() => Mutations.InPlace([OlderFormat], 500, bytes => ReadLoads(bytes, "m"));

    private static double[] ReadLoads(byte[] book, string unit) =>
        CsvTable.Parse(Workbook.Read("b.xls", book, null)).TryGetColumn("load", out double[] values, unit) ? values : [];

    private static double[] Load(string sheet, string unit = null)
    {
        Assert.True(CsvTable.Parse(Workbook.Read("b.xlsx", Xlsx.Of(("Empty", Xlsx.Cells()), ("Data", sheet)), null)).TryGetColumn("load", out double[] values, unit));
        return values;
    }
}
