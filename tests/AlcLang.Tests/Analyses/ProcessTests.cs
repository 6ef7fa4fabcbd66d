using System.Diagnostics;
using System.Globalization;
using AlcLang.Runtime.Analyses;
using AlcLang.Tests.Support;
using static AlcLang.Tests.Analyses.Externs;

namespace AlcLang.Tests.Analyses;

public sealed class ProcessTests : IDisposable
{
    private const string Answer = """echo '{"outputs": {"sum": 3, "product": 2}}'""";

    private readonly ScratchFolder folder = new();
    private readonly AnalysisSet set = new(Source);

    public void Dispose()
    {
        set.Dispose();
        folder.Dispose();
    }

    /// <summary>Waits for a process to end. One that has ended may stay listed until its parent collects it.</summary>
    internal static bool Ends(int id) => SpinWait.SpinUntil(
        () =>
        {
            using var listing = Process.Start(
                new ProcessStartInfo("ps", ["-o", "stat=", "-p", id.ToString(CultureInfo.InvariantCulture)]) { RedirectStandardOutput = true });
            return listing.StandardOutput.ReadToEnd().Trim() is "" or ['Z', ..];
        },
        TimeSpan.FromSeconds(30));

    [FactNeeding("sh")]
    public void One_process_in_the_models_folder_answers_line_after_line()
    {
        var analysis = Shell($"""printf '%s\n' "$1" >> seen; while read -r line; do echo "$line" >> seen; {Answer}; done; echo end >> seen""", "$HOME; `x` *");
        Assert.False(File.Exists(folder["seen"]));

        Assert.Equal([3, 2], analysis.Call([1, 2], 0).Outputs);
        analysis.Call([0.1, -1e-20], 0);
        set.Dispose();

        Assert.Equal(
            ["$HOME; `x` *", """{"inputs": {"a": 1.0, "b": 2.0}}""", """{"inputs": {"a": 0.1, "b": -1E-20}}""", "end"],
            File.ReadAllLines(folder["seen"]));
    }

    [FactNeeding("sh")]
    public async Task Calls_at_once_get_a_process_each()
    {
        var analysis = Shell($"read line; : > $$.here; until [ $(ls *.here | wc -l) -ge 2 ]; do sleep 0.01; done; {Answer}; cat > /dev/null");

        await Task.WhenAll(Task.Run(() => analysis.Call([1, 2], 0)), Task.Run(() => analysis.Call([2, 1], 1)));

        Assert.Equal(2, Directory.GetFiles(folder.Root, "*.here").Length);
    }

    [TheoryNeeding("sh")]
    [InlineData("read line; echo 'licence expired' >&2; exit 4", "ALC0603", "exit code 4", "| licence expired")]
    [InlineData("seq 100000 >&2; exit 1", "ALC0603", "tool(a = 1, b = 2)", "| 100000")]
    [InlineData("echo why >&2; echo \"{'outputs': 1}\"; cat > /dev/null", "ALC0605", "is not JSON: {'outputs': 1}", "| why")]
    [InlineData("echo 'Solver 3.1: no licence'", "ALC0603", "exit code 0", "| Solver 3.1: no licence")]
    [InlineData("""echo '{"outputs": {"sum": 3}}'""", "ALC0605", "lacks the output 'product'", "help:")]
    [InlineData("printf '{\"outputs\": '; yes | tr -d '\\n'", "ALC0605", "yyyy...", "limit of 16,777,216 characters")]
    [InlineData("""echo '{"output": {"sum": 3, "product": 2}}'; cat > /dev/null""", "ALC0605", "has neither", "{\"outputs\": {\"sum\"")]
    [InlineData("""echo '{outputs: {sum: 3, product: 2}}'; cat > /dev/null""", "ALC0605", "is not JSON", "{\"outputs\": {\"sum\"")]
    [InlineData("""printf '{\n  "outputs": {\n    "sum": 3\n'; cat > /dev/null""", "ALC0605", "is not JSON", "with one line")]
    public void A_broken_tool_is_a_located_error(string script, string code, string what, string tail)
    {
        string message = Assert.Throws<AnalysisException>(() => Shell(script).Call([1, 2], 0)).Message;

        Assert.StartsWith($"wing.alc(2,8): error {code}", message);
        Assert.Contains(what, message);
        Assert.Contains(tail, message);
        Assert.InRange(message.Length, 0, 3000);
    }

    [FactNeeding("sh")]
    public void A_tool_that_answers_twice_is_caught_before_answers_go_astray()
    {
        var analysis = Shell("""while read line; do printf '%s\n%s\n' "$1" "$1"; done""", """{"outputs": {"sum": 3, "product": 2}}""");

        var error = Assert.Throws<AnalysisException>(() => Enumerable.Range(0, 10_000).Select(call => analysis.Call([call, 0], 0)).ToList());

        Assert.Contains("more than one line", error.Message);
    }

    [FactNeeding("sh")]
    public void A_tool_that_hangs_is_waited_for_once()
    {
        var analysis = Shell("exec sleep 600");
        set.Settings = set.Settings with { TimeLimit = TimeSpan.FromSeconds(0.1) };

        Assert.Contains("ALC0604", Assert.Throws<AnalysisException>(() => analysis.Call([1, 2], 0)).Message);
        Assert.Throws<AnalysisException>(() => analysis.Call([3, 4], 0));
        Assert.Equal(1, set.Meter.Calls);
    }

    [FactNeeding("ps")]
    public async Task Cancelling_ends_a_hung_tool_and_its_children()
    {
        var analysis = Shell("trap '' TERM; sleep 600 & echo $$ $! > new; mv new ids; wait");
        using var cancellation = new CancellationTokenSource();
        set.Cancellation = cancellation.Token;
        var call = Task.Run(() => analysis.Call([1, 2], 0));
        Assert.True(SpinWait.SpinUntil(() => File.Exists(folder["ids"]), TimeSpan.FromSeconds(60)));

        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        Assert.All(File.ReadAllText(folder["ids"]).Split(' '), id => Assert.True(Ends(int.Parse(id, CultureInfo.InvariantCulture))));
    }

    [Fact]
    public void A_program_that_is_not_there_is_named()
    {
        set.Settings = new() { Allowed = true, Folder = folder.Root };

        var error = Assert.Throws<AnalysisException>(() => set.Declare(Declaration(arguments: ["python3 tool.py"])).Call([1, 2], 0));

        Assert.Contains("ALC0602: 'tool' cannot start: there is no program 'python3 tool.py'", error.Message);
    }

    private Analysis Shell(string script, params string[] arguments)
    {
        folder.Write("tool.sh", script);
        set.Settings = new() { Allowed = true, Folder = folder.Root, TimeLimit = TimeSpan.FromSeconds(60) };
        return set.Declare(Declaration(arguments: ["sh", "tool.sh", .. arguments]));
    }
}
