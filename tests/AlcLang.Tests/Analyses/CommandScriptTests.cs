using AlcLang.Runtime.Analyses.Tools;

namespace AlcLang.Tests.Analyses;

public sealed class CommandScriptTests
{
    private const string Script = @"C:\R&D 100%\tool.cmd";

    [Theory]
    [InlineData("-1.5E+20", "-1.5E+20")]
    [InlineData(@"C:\data\", @"C:\data\")]
    [InlineData("", "\"\"")]
    [InlineData("a&b", "\"a&b\"")]
    [InlineData("k=1,2", "\"k=1,2\"")]
    [InlineData("(^!x!|<>)", "\"(^!x!|<>)\"")]
    [InlineData(@"C:\my data\", "\"C:\\my data\\\\\"")]
    public void An_argument_is_quoted_unless_it_is_plain(string argument, string written)
    {
        var command = new Command(Script, [argument]);

        Assert.Null(CommandScript.Fault(command));
        Assert.Equal($"/d /v:off /s /c \"\"{Script}\" {written}\"", CommandScript.LineOf(command));
    }

    [Theory]
    [InlineData(Script, "6\" pipe", "quotation mark")]
    [InlineData(Script, "two\nlines", "control character")]
    [InlineData(Script, "%OS%", "would begin a variable")]
    [InlineData(@"C:\%OS%\tool.cmd", "x", "'%OS%' in its path")]
    public void What_quotes_do_not_protect_is_refused(string script, string argument, string reason) =>
        Assert.Contains(reason, CommandScript.Fault(new Command(script, ["first", argument])));

    [Fact]
    public void A_command_that_is_too_long_is_refused() =>
        Assert.Contains("longer than 8191", CommandScript.Fault(new Command(Script, [new string('x', 8191)])));
}
