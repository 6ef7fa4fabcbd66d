using System.Text;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Units;

namespace AlcLang.Tests.Input;

/// <summary>Comments, units, totals and gaps in CSV files.</summary>
public sealed class TableLayoutTests
{
    [Theory]
    [InlineData("# pump curve, measured, cold\n\nid, Load, size\n1,1.5,3\n2,-20,3\n")]
    [InlineData("# a; b; c; d\nid,load\n1,1.5\n# mid, way, 3\n2,-20\n# end")]
    [InlineData("# pump, curve, cold\nname,load,2030\na,1.5,1\nb,-20,2\n")]
    [InlineData("\"# saved by a sheet, twice\",\nid,load\n1,1.5\n\"# again, so\",\n2,-20\n")]
    [InlineData("id,load\n1,1.5\n# of 5\",\"pipe\n# and,\"so\n2,-20\n")]
    [InlineData("id,load\n1,1.5\n#7,99\n2,-20\n")]
    [InlineData("name,load\nNorth,1.5\n# South,99\nEast,-20\n")]
    [InlineData("id,load\n1,1.5 # checked, twice\n2,-20,# so\n")]
    [InlineData("load\n# first\n1.5\n\n# second\n-20\n\n")]
    [InlineData("load\n\n1.5\n\n-20\n")]
    [InlineData("load\n1.5\n-20\n\"\"\n")]
    [InlineData("# made by a script, today\n# id,load\n1,1.5\n2,-20\n")]
    [InlineData("Loads\n# id,load\n1,1.5\n2,-20\n")]
    [InlineData("North grid, second survey\n# id,load\n1,1.5\n2,-20\n")]
    [InlineData("Year,2024\n# id,load,note\n1,1.5,\n2,-20,so\n")]
    [InlineData("#id,note,load\n1,see above,1.5\n2,3,-20\n")]
    [InlineData("Pump speed,load (m)\n# a,b,c\n1,1.5\n2,-20\n")]
    [InlineData("note,bar,load\n3,#3,1.5\n,#4,-20\n")]
    [InlineData("#name,load\nNorth,1.5\nSouth,-20\n")]
    [InlineData("#name,gap,load\nNorth,NA,1.5\nSouth,3,-20\n")]
    [InlineData("#,load\n1,1.5\n2,-20\n")]
    [InlineData("bar,load\n#3,1.5\n#4,-20\n")]
    [InlineData("screw,load\n#10,1.5\n1/4,-20\n")]
    [InlineData("id,load\n#N/A,1.5\n2,-20\n")]
    [InlineData("part #,load,note\nbolt #2,1.5,see #3\nnut,-20,\n")]
    [InlineData("id,load\n1,1.5D+00\n2,-2.0d1\n")]
    [InlineData("# id load\n1.0e+00 1.5e+00\n2.0e+00 -2.0e+01\n")]
    [InlineData("  ID    LOAD (kN)\n  1    0.15D+01\n  2   -0.20D+02\n")]
    [InlineData("id,Load (kN)\n1,1.5\n2,-20\n")]
    [InlineData("id,load\nno,MW\n1,1.5\n2,-20\n")]
    public void Comments_and_units_are_not_data_and_data_is_kept(string text)
    {
        Assert.Equal([1.5, -20], Column(text));
        Assert.Empty(Parse(text).Warnings);
    }

    [Theory]
    [InlineData("id,Load (ft)\n1,10")]
    [InlineData("ID,LOAD (FT)\n1,10")]
    [InlineData("ID,LOAD\n,FT\n1,10")]
    [InlineData("id,load[ft]\n1,10")]
    [InlineData("id,Load / ft\n1,10")]
    [InlineData("id,Load in ft\n1,10")]
    [InlineData("id;Load, ft\n1;10")]
    [InlineData("id,\"Load\n(ft)\"\n1,10")]
    [InlineData("id,load\n,ft\n1,10")]
    [InlineData("id,load\n[-],[ft]\n\n1,10")]
    [InlineData("name,load\nUnit,(ft)\na,10")]
    [InlineData("Pump speed,Load (cold)\nrpm,ft\n1,10")]
    [InlineData("noise,load\ndB(A),ft\n1,10")]
    [InlineData("id,load\n# -,ft\n1,10")]
    [InlineData("t,noise,load\n# s,dB,ft\n1,2,10")]
    [InlineData("id,load\n# see,ft\n1,3.048")]
    [InlineData("# t,load\n# s,ft\n1,10")]
    [InlineData("# t,load\ns,ft\n1,10")]
    [InlineData("load\nft\n10")]
    [InlineData("t load\n(s) (ft)\n1 10")]
    [InlineData("id,load (feet)\n,ft\n1,10")]
    [InlineData("id,load\n1,3.048")]
    [InlineData("id,load (span)\n1,0.1")]
    public void A_column_is_converted_to_its_declared_unit(string text) => Assert.Equal(3.048, Assert.Single(Column(text, "m")), 1e-12);

    [Theory]
    [InlineData("°F", 212, "degC", 100)]
    [InlineData("C", 20, "K", 293.15)]
    [InlineData("%", 5, "1", 0.05)]
    [InlineData("rpm", 30, "rad/s", Math.PI)]
    [InlineData("$/lb", 0.45359237, "USD/kg", 1)]
    public void Scales_and_ratios_convert(string stated, double value, string declared, double expected) =>
        Assert.Equal(expected, Column(FormattableString.Invariant($"id,load ({stated})\n1,{value}"), declared)[0], 1e-12);

    [Fact]
    public void Names_that_are_also_units_stay_names_under_a_title()
    {
        Assert.True(Parse("North grid, second survey\nt,h\n1,2\n").TryGetColumn("h", out double[] values, "m"));
        Assert.Equal([2], values);
    }

    [Theory]
    [InlineData("id,load (kg)\n1,2", "m", "ALC0518", "kg is a mass, but m is a length")]
    [InlineData("id,load (lb)\n1,2", "kN", "ALC0518", "write lbf")]
    [InlineData("id,load (Mpa)\n1,2", "psi", "ALC0518", "did you mean 'MPa'?")]
    [InlineData("id,LOAD (MPA)\n1,2", "psi", "ALC0518", "did you mean 'MPa'?")]
    [InlineData("load\nNaN\n2", null, "ALC0516", "row 2")]
    [InlineData("id,load\ns,fet\n1,2", "m", "ALC0518", "'fet' is not a unit")]
    [InlineData("id,load (1/min)\n1,2", "rpm", "ALC0518", "turns or radians")]
    [InlineData("id,load (m)\n,ft\n1,2", "m", "ALC0519", "'ft'")]
    [InlineData("name,load\nNorth,N/A\nSouth,2", null, "ALC0516", "row 2")]
    [InlineData("name,load\nNorth,NM\nSouth,2", null, "ALC0516", "row 2")]
    [InlineData("name,load\nNorth,-\nSouth,2", null, "ALC0516", "row 2")]
    [InlineData("id,load\n1,A\n2,3", null, "ALC0516", "row 2")]
    [InlineData("load\n1\n#DIV/0!\n3", null, "ALC0516", "row 3")]
    [InlineData("id,load\n1,1.5-200", null, "ALC0516", "row 2")]
    [InlineData("id max load\n1 2\n3 4", null, "ALC0512", "one word")]
    [InlineData("load\n1\n\"\"\n3", null, "ALC0515", "row 3")]
    [InlineData("load,\n1,\n,\n3,", null, "ALC0515", "row 3")]
    [InlineData("load\n1.250\n980", null, "ALC0517", "'1.250'")]
    [InlineData("id,load\n1,980\n2,12.500", null, "ALC0517", "'12.500'")]
    public void What_could_be_misread_is_refused(string text, string unit, string code, string words)
    {
        var diagnostic = Assert.Single(Assert.Throws<ModelException>(() => Column(text, unit)).Diagnostics);

        Assert.Equal(code, diagnostic.Code);
        Assert.Contains(words, diagnostic.ToString());
    }

    [Theory]
    [InlineData("load\n1.250\n980.000", 1.25)]
    [InlineData("load\n1.234\n980", 1.234)]
    [InlineData("load\n1.250\n980\n2.5", 1.25)]
    [InlineData("load\n1.250\n980\n1200", 1.25)]
    [InlineData("size,load\n0.5,1.250\n2,980", 1.25)]
    [InlineData("load\n0.1000-119", 1e-120)]
    public void A_fraction_that_nothing_contradicts_is_read(string text, double first) => Assert.Equal(first, Column(text)[0]);

    [Theory]
    [InlineData("load\n1.5\n\n-20\n", "ALC0520", 3)]
    [InlineData("name,load\nNorth,1.5\n#South,2\nEast,-20\n", "ALC0521", 3)]
    public void A_row_that_may_have_been_meant_is_passed_over_with_a_warning(string text, string code, int line)
    {
        var warning = Assert.Single(Parse(text).Warnings);

        Assert.Equal([1.5, -20], Column(text));
        Assert.Equal((code, line, false), (warning.Code, warning.Location.Line, warning.IsError));
    }

    [Theory]
    [InlineData("Gesamtergebnis;4")]
    [InlineData("SUMME:;99")]
    [InlineData("Total général;4")]
    [InlineData("Totale complessivo;4")]
    [InlineData("ΣΥΝΟΛΟ;4")]
    [InlineData("Общий итог;4")]
    [InlineData("合计;4")]
    [InlineData("Suma;4")]
    [InlineData("Media;2")]
    [InlineData("Nord Ergebnis;4\nc;5")]
    [InlineData("Total 2024;4")]
    public void A_summary_is_refused_in_any_common_language(string rows) =>
        Assert.Contains("(4,1): error ALC0513", Assert.Throws<ModelException>(() => Parse("name;load\na;1\nb;3\n" + rows)).Message);

    [Theory]
    [InlineData(1251, "Итого")]
    [InlineData(1250, "Łącznie")]
    [InlineData(932, "合計")]
    public void A_summary_is_refused_in_its_own_code_page(int codePage, string label)
    {
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding(codePage).GetBytes($"name;load\na;1\nb;3\n{label};4");

        Assert.Contains("ALC0513", Assert.Throws<ModelException>(() => CsvTable.Parse(TextFile.Decode("t.csv", bytes, out _))).Message);
    }

    [Theory]
    [InlineData("Piccola;1\nGrande;3\nMedia;2,5")]
    [InlineData("Shell;1\nBP;3\nTotal Energies;7")]
    [InlineData("Shell;1\nTotal;3\nBP;7")]
    public void A_label_that_only_sounds_like_a_summary_is_data(string rows) => Assert.Equal(3, Parse("name;load\n" + rows).Rows);

    private static CsvTable Parse(string text)
    {
        var units = new UnitScope();
        units.Declare("USD");
        units.Define("span", units.Parse("ft").Times(100));
        return CsvTable.Parse(new SourceText("bus.csv", text), units);
    }

    private static double[] Column(string text, string unit = null)
    {
        Assert.True(Parse(text).TryGetColumn("load", out double[] values, unit));
        return values;
    }
}
