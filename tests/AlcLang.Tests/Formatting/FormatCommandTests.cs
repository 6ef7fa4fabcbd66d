using System.Text;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Formatting;

public sealed class FormatCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_examples_are_formatted() => Assert.Equal("", Alcc.Run("fmt", "--check", Alcc.Example("")).Ending(0).Out);

    [Fact]
    public void Check_names_the_file_and_writes_nothing()
    {
        string path = folder.Write("m.alc", "model  M;");

        Assert.Equal($"{path}: not formatted\n", Alcc.Run("fmt", folder.Root, "--check").Ending(1).Out);
        Assert.Equal("model  M;", File.ReadAllText(path));
    }

    [Fact]
    public void A_wildcard_that_the_shell_leaves_is_expanded()
    {
        string path = folder.Write("m.alc", "model  M;");
        folder.Write("other.alc", "model  Other;");

        Assert.Equal($"{path}: formatted\n", Alcc.Run("fmt", folder["m*.alc"]).Ending(0).Out);
        Assert.Contains("z*.alc: error", Alcc.Run("fmt", folder["z*.alc"]).Ending(1).Error);
    }

    [Fact]
    public void A_syntax_error_spares_its_file_and_stops_no_other()
    {
        string broken = folder.Write("a.alc", "model  A;\nparam a = ;"), unknown = folder.Write("b.alc", "model  B;let e=nothing;");

        string error = Alcc.Run("fmt", broken, folder["missing.alc"], unknown).Ending(1).Error;

        Assert.Contains("a.alc(2,", error);
        Assert.Contains("missing.alc: error ALC0501", error);
        Assert.Equal("model  A;\nparam a = ;", File.ReadAllText(broken));
        Assert.Equal("model B;\nlet e = nothing;\n", File.ReadAllText(unknown));
    }

    [Theory]
    [InlineData("utf-8", "", "\r\n")]
    [InlineData("utf-8", "\uFEFF", "\n")]
    [InlineData("utf-16", "\uFEFF", "\r\n")]
    [InlineData("utf-16BE", "", "\n")]
    [InlineData("iso-8859-1", "", "\r")]
    public void A_file_keeps_its_encoding_and_line_ends(string name, string mark, string end)
    {
        var encoding = Encoding.GetEncoding(name);
        string path = folder.Write("m.alc", encoding.GetBytes($"{mark}model  Flügel;{end}/* é{end}*/{end}param a=1;"));

        Alcc.Run("fmt", path).Ending(0);

        Assert.Equal(encoding.GetBytes($"{mark}model Flügel;{end}/* é{end}*/{end}param a = 1;{end}"), File.ReadAllBytes(path));
        Alcc.Run("fmt", "--check", path).Ending(0);
    }

    [Fact]
    public void Bytes_that_are_not_text_are_not_lost()
    {
        byte[] bytes = [.. "\uFEFFmodel  M; // caf"u8, 0xE9];
        string path = folder.Write("m.alc", bytes);

        Assert.Contains("ALC0530", Alcc.Run("fmt", path).Ending(1).Error);
        Assert.Equal(bytes, File.ReadAllBytes(path));
    }
}
