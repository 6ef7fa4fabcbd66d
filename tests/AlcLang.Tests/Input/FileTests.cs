using System.Text;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Files;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Input;

public sealed class FileTests : IDisposable
{
    private const string Text = "model Größe; // 5 € – net\nshared y;\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("utf-8", false, "\n")]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-16BE", false, "\r\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("windows-1252", false, "\r\n")]
    public void Any_usual_encoding_reads_alike_and_can_be_written_back(string name, bool marked, string lineEnd)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text.Replace("\n", lineEnd))];

        var source = TextFile.Read(folder.Write("m.alc", bytes), out var format);

        Assert.Equal(Text, source.Text);
        Assert.Equal(bytes, format.Encode(source.Text));
    }

    [Fact]
    public void A_letter_with_a_combining_accent_is_the_accented_letter() => Assert.Equal(
        "gr\u00F6\u00DFe \u010Das \u0439 x\u0302", TextFile.Read(folder.Write("m.alc", "gro\u0308\u00DFe c\u030Cas \u0438\u0306 x\u0302")).Text);

    [Fact]
    public void A_missing_file_suggests_its_neighbour()
    {
        folder.Write("sellar.alc", Text);

        Assert.Contains("sellar.alc", Refusal(folder["selar.alc"], "ALC0501").Cure);
        Assert.Contains("sellar.alc", Refusal(folder["sellar"], "ALC0501").Cure);
    }

    [Fact]
    public void What_is_not_a_text_file_is_refused_by_name()
    {
        Refusal(folder.Root, "ALC0502");
        Refusal(folder.Write("large.alc", new byte[TextFile.MaxBytes + 1]), "ALC0503");
        Refusal(folder.Write("code.alc", File.ReadAllBytes(typeof(Diagnostic).Assembly.Location)), "ALC0504");
        Assert.Contains("only a table may be a workbook", Refusal(folder.Write("bus.xlsx", [(byte)'P', (byte)'K', 3, 4, 20, 0, 0, 0]), "ALC0504").Cure);
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        string path = folder.Write("out.csv", "old");

        var error = Assert.Throws<ModelException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write("new"u8);
            throw new IOException("No space left on device");
        }));

        Assert.Equal("ALC0505", error.Diagnostics[0].Code);
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(folder.Root));
    }

    // Not every system minds an open file, but none renames a file onto a folder.
    [Fact]
    public void A_renaming_that_is_refused_for_a_while_is_tried_again()
    {
        string path = folder["out.csv"];
        int pauses = 0;

        AtomicFile.Write(path, stream => WriteAndBlock(stream, path), pause: _ =>
        {
            if (++pauses == 3)
                Directory.Delete(path);
        });

        Assert.Equal(("new", 3), (File.ReadAllText(path), pauses));
    }

    [Fact]
    public void A_renaming_that_stays_refused_is_given_up_after_a_second_or_two()
    {
        string path = folder["out.csv"];
        int waited = 0;

        var error = Assert.Throws<ModelException>(() => AtomicFile.Write(path, stream => WriteAndBlock(stream, path), pause => waited += pause));

        Assert.Equal("ALC0505", error.Diagnostics[0].Code);
        Assert.InRange(waited, 1000, 2000);
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void A_write_makes_its_folder_and_replaces_the_file()
    {
        AtomicFile.Write(folder["out/a.txt"], stream => stream.Write("a long first text"u8));
        AtomicFile.Write(folder["out/a.txt"], stream => stream.Write("second"u8));

        Assert.Equal("second", File.ReadAllText(folder["out/a.txt"]));
    }

    [Theory]
    [InlineData("lenght", "length")]
    [InlineData("LOAD", "load")]
    [InlineData("N", "n")]
    [InlineData("y3", "y1")]
    [InlineData("x", null)]
    [InlineData("density", null)]
    public void The_nearest_name_is_offered_only_for_a_slip(string typed, string meant) =>
        Assert.Equal(meant, Spelling.Nearest(typed, ["n", "load", "length", "y1", "y2"]));

    private static void WriteAndBlock(Stream stream, string path)
    {
        stream.Write("new"u8);
        Directory.CreateDirectory(path);
    }

    private static Diagnostic Refusal(string path, string code)
    {
        var diagnostic = Assert.Single(Assert.Throws<ModelException>(() => TextFile.Read(path)).Diagnostics);
        Assert.Equal((code, path), (diagnostic.Code, diagnostic.Path));
        return diagnostic;
    }
}
