using System.Text;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Files;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Input;

public sealed class CsvTableTests
{
    public static readonly TheoryData<string> OrdinaryTables =
    [
        "id,load\n1,1.5\n2,-20\n",
        "id;load\n1;1,5\n2;-20",
        "id\tload\n1\t1,5\n2\t\u221220\n",
        "id|load\n1|1.5\n2|-2E+1\n",
        "sep=;\nid;load\n1;1.5\n2;-20\n",
        "\"id\",\"load\"\n\"1\",\"1,5\"\n\"2\",\"-20\"\n",
        " ID , Load \n1,\u00A01.5 \n2, \"-20\"\n",
        "Loads\nid,load\n1,1.5\n2,-20\n",
        "Loads of the north grid,,\n,,\nid,load,\n1,1.5,\n,,\n2,-20,\n\n\n",
        "North grid, second survey\nid,load\n1,1.5\n2,-20\n",
        "Year,2024\n\nid,load,size\n1,1.5,3\n2,-20,3\n",
        "Year,2024\n\nid,load\n1,1.5\n2,-20\n",
        "name,load,note\n\"Smith, \"\"J\"\"\",1.5,\"two\nlines; here\"\n5\" pipe,-20\n",
        ",load\n0,1.5\n1,-20\n",
        "# load,id\n1.5,1\n-20,2\n",
        "name,load,2030\na,1.5,1\nb,-20,2\n",
        "load\n1,5\n-20\n",
        "Loads\nload\n1.5\n-20\n",
    ];

    [Theory]
    [MemberData(nameof(OrdinaryTables))]
    public void An_ordinary_table_gives_the_clean_answer(string text)
    {
        Assert.Equal(2, Parse(text).Rows);
        Assert.Equal([1.5, -20], Load(text));
    }

    [Theory]
    [InlineData("id,load\n1,1.234", 1.234)]
    [InlineData("id,load\n1,\"1,234.5\"", 1234.5)]
    [InlineData("id,load\n1,\"1,234,567\"", 1234567)]
    [InlineData("id;load\n1;1.234,5", 1234.5)]
    [InlineData("id;load\n1;1\u202F234", 1234)]
    [InlineData("id;load\n1;0,234", 0.234)]
    [InlineData("id;load\n1;1,234\n2;2,5", 1.234)]
    [InlineData("id;load\n0,5;1,234", 1.234)]
    [InlineData("id;load\n0.5;1.234", 1.234)]
    [InlineData("id,load\n1,-Inf", double.NegativeInfinity)]
    public void A_number_is_read_where_the_file_proves_its_meaning(string text, double first) => Assert.Equal(first, Load(text)[0]);

    [Theory]
    [InlineData("", "ALC0510", 0)]
    [InlineData("1,2\n3,4\n", "ALC0510", 0)]
    [InlineData("load,note\n1,\"open\n2,b\n3,c\n", "ALC0511", 2)]
    [InlineData("id,load\n1,1,5\n2,2,5\n", "ALC0512", 2)]
    [InlineData("id,load,size\n1,2,3\n2,3\n4,5,6", "ALC0512", 3)]
    [InlineData("name,load\na,1\nb,2\nTotal,3\n", "ALC0513", 4)]
    [InlineData("Load,LOAD\n1,2\n", "ALC0514", 1)]
    [InlineData("id,load\n1,2\n\n2,\n", "ALC0515", 4)]
    [InlineData("id,load\n1,n/a\n2,3\n", "ALC0516", 2)]
    [InlineData("id,load\nno,load\n2,3\n", "ALC0516", 2)]
    [InlineData("id,load\n1,NaN\n", "ALC0516", 2)]
    [InlineData("id,load\n1,1e999\n", "ALC0516", 2)]
    [InlineData("id,load\n1,5%\n", "ALC0516", 2)]
    [InlineData("id,load\n1,1 2\n", "ALC0516", 2)]
    [InlineData("id,load\n1,1.2.2024\n", "ALC0516", 2)]
    [InlineData("id,load\n1,\"1,234\"\n2,2.5\n", "ALC0517", 2)]
    [InlineData("id;load\n1;1,234\n", "ALC0517", 2)]
    [InlineData("id;load\n1;1.234\n", "ALC0517", 2)]
    [InlineData("id\tload\n1\t2,5\n2\t1.234\n", "ALC0517", 3)]
    public void What_could_be_misread_is_refused_at_its_line(string text, string code, int line)
    {
        var diagnostic = Assert.Single(Assert.Throws<ModelException>(() => Load(text)).Diagnostics);

        Assert.Equal((code, line), (diagnostic.Code, diagnostic.Location.Line));
    }

    [Fact]
    public void Text_without_quotes_is_split_as_the_library_splits_it()
    {
        string[] pieces = ["1", "2.5", "a b", ",", ";", "\t", " ", "\u00A0", "\n", "\n", "\r\n", "\r", "#"];
        var random = new Random(7);
        for (int trial = 0; trial < 3000; trial++)
        {
            string text = string.Concat(random.GetItems(pieces, random.Next(20))) + "\n";
            char delimiter = random.GetItems<char>(",;\t", 1)[0];

            // The quotes of a last row send the whole text to the library.
            Assert.Equal(Describe(text + "\"end\"", delimiter), Describe(text + "end", delimiter));
        }

        static string[] Describe(string text, char delimiter) =>
            [.. CsvRow.Split(text, delimiter).Select(row => $"{row.Number} {row.Line} {row.Cells.Length} {string.Join('|', row.Cells)}")];
    }

    [Fact]
    public void An_error_names_file_row_and_column()
    {
        var error = Assert.Throws<ModelException>(() => Load("note;load\n\"two\nlines\";1\nx;1,234\n"));

        Assert.Equal(
            """
            bus.csv(4,3): error ALC0517: row 3, column 'load' holds '1,234', which may mean 1234 or 1.234
              x;1,234
                ^^^^^
              help: write 1234 if it is thousands, or 1,2340 if it is a fraction
            """,
            error.Message);
    }

    [Fact]
    public void A_column_is_found_by_its_exact_name_first_and_then_without_case_or_spaces()
    {
        var table = Parse("b,B,Max Load\n1,2,3\n");

        Assert.True(table.TryGetColumn("B", out double[] upper) & table.TryGetColumn("max_load", out double[] spaced));
        Assert.Equal([2.0, 3.0], [upper[0], spaced[0]]);
        Assert.False(table.TryGetColumn("load", out _));
    }

    [Fact]
    public void A_header_alone_is_a_table_of_no_rows() => Assert.Empty(Load("id,load\n"));

    [Fact]
    public void Fuzzed_tables_are_read_or_refused() =>
        Mutations.Run([.. ((IEnumerable<string>)OrdinaryTables).Select(Encoding.UTF8.GetBytes)], 5000, bytes =>
        {
            var table = CsvTable.Parse(TextFile.Decode("bus.csv", bytes, out _));
            foreach (string name in table.ColumnNames)
            {
                Assert.True(table.TryGetColumn(name, out double[] values));
                Assert.Equal(table.Rows, values.Count(value => !double.IsNaN(value)));
            }
        });

    private static CsvTable Parse(string text) => CsvTable.Parse(new SourceText("bus.csv", text));

    private static double[] Load(string text)
    {
        Assert.True(Parse(text).TryGetColumn("load", out double[] values));
        return values;
    }
}
