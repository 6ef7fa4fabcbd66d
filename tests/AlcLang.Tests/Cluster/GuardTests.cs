using System.CommandLine;
using AlcLang.Cli;
using AlcLang.Cli.Options;
using AlcLang.Cluster.Network;
using AlcLang.Cluster.Protocol;
using AlcLang.Cluster.Workers;
using AlcLang.Compiler;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Cluster;

/// <summary>What is refused, tested without a network.</summary>
public sealed class GuardTests
{
    private const string WithExtern = """model M; extern f(x) -> (y) = process("no-such-tool"); subsystem S { var x; minimize f(x).y; }""";

    private static readonly Offer Plain = new(Offer.ThisBuild, 1, [], false, "", false);

    [Theory]
    [InlineData("127.0.0.1:7000", null)]
    [InlineData("127.8.9.10:7000", null)]
    [InlineData("LocalHost:7000", null)]
    [InlineData("[::1]:7000", null)]
    [InlineData("192.0.2.1:7000", "needs mutual TLS")]
    [InlineData("[2001:db8::1]:7000", "needs mutual TLS")]
    [InlineData("localhost.invalid:7000", "needs mutual TLS")]
    [InlineData("0.0.0.0:7000", "must be HOST:PORT")]
    [InlineData("::1:7000", "must be HOST:PORT")]
    [InlineData("127.0.0.1", "must be HOST:PORT")]
    [InlineData("127.0.0.1:65535", "must be HOST:PORT")]
    public void Only_loopback_does_without_TLS(string address, string refusal)
    {
        var option = new TextOption("--at", "HOST:PORT", "");
        var command = new Command("test") { option };
        var network = new NetworkOptions(command);

        var error = Record.Exception(() => network.ReadAddress(command.Parse(["--at", address]), option));

        Assert.Equal(refusal is null, error is null);
        Assert.Contains(refusal ?? "", (error as UsageException)?.Message ?? "");
    }

    [Theory]
    [InlineData("needs --listen")]
    [InlineData("--tls-key is missing", "--listen", "127.0.0.1:7000", "--tls-cert", "a.pem")]
    [InlineData("without --allow-extern", "--listen", "127.0.0.1:7000", "--extern-folder", ".")]
    [InlineData("there is no folder", "--listen", "127.0.0.1:7000", "--allow-extern", "--extern-folder", "no such folder")]
    [InlineData("both say which cluster", "--listen", "127.0.0.1:7000", "--join", "127.0.0.1:7002", "--redis", "127.0.0.1:7004")]
    public void A_worker_refuses_options_that_do_not_fit(string message, params string[] options) =>
        Assert.Contains(message, Alcc.Run(["worker", .. options], interrupted: true).Ending(2).Error);

    [Fact]
    public void The_client_too_needs_to_allow_externs() =>
        Assert.Contains("ALC0601", Alcc.Run("solve", Alcc.Example("analyses/sellar-process.alc"), "--cluster", Server.FreeAddress()).Ending(1).Error);

    [Fact]
    public async Task A_worker_runs_no_extern_unless_it_was_allowed() => Assert.Equal(601, await FaultOf(job => job, Plain));

    [Fact]
    public async Task A_worker_hosts_no_other_subsystem_than_its_own() => Assert.Equal(807, await FaultOf(job => job, Plain with { Subsystems = ["Other"] }));

    [Fact]
    public async Task A_worker_refuses_another_build() => Assert.Equal(806, await FaultOf(job => job with { Build = "other" }, Plain));

    [Fact]
    public async Task A_worker_opens_no_table_file()
    {
        using var folder = new ScratchFolder();
        string table = $"model M; table t = csv(\"{folder.Write("t.csv", "a\n1\n").Replace('\\', '/')}\");";

        Assert.Equal(806, await FaultOf(job => job with { Source = job.Source.Replace("model M;", table) }, Plain));
    }

    [Theory]
    [InlineData("teams/", "tool.py", null)]
    [InlineData("teams/", "../tool.py", null)]
    [InlineData("teams/", "../../tool.py", "../../tool.py")]
    [InlineData("../teams/", "tool.py", "../teams/")]
    public void The_extern_of_an_imported_file_is_held_to_the_workers_folder(string team, string script, string stray)
    {
        using var folder = new ScratchFolder();
        var declaration = new AnalysisDeclaration("f", ["x"], ["y"], AnalysisKind.Python, [script, "f"], default) { Folder = team };

        var error = Record.Exception(() => ExternFolder.SettingsFor(folder["tools"], new("model.alc", "")).Vet(declaration));

        Assert.Equal(stray is null, error is null);
        Assert.Contains(stray ?? "", error?.Message ?? "");
    }

    [Fact]
    public void A_fault_comes_back_at_its_place_in_an_imported_file()
    {
        var whole = Compilation.Of(new("m.alc", "model M;\nimport \"part.alc\";"), path => new(path, "\nparam p = 1;")).Syntax.Source;
        var sent = new Diagnostic(603, whole, new(whole.Files[1].FirstLine + 1, 7, 1), "", "");

        var received = Fault.Of(sent).ToDiagnostic(whole, "w");

        Assert.Equal(("part.alc", 2), (received.Path, received.Location.Line));
    }

    [Fact]
    public void A_local_solve_loads_nothing_of_the_cluster()
    {
        using var folder = new ScratchFolder();
        foreach (string file in Directory.EnumerateFiles(AppContext.BaseDirectory).Where(file => Path.GetExtension(file) is ".dll" or ".json"))
        {
            // A file that is there but is no assembly fails as soon as it is loaded.
            string name = Path.GetFileName(file);
            if (name.StartsWith("Orleans", StringComparison.Ordinal) || name == "AlcLang.Cluster.dll")
                folder.Write(name, "");
            else
                File.Copy(file, folder[name]);
        }

        using var solver = new Server("dotnet", folder["alcc.dll"], "solve", Alcc.Example("sellar.alc"));

        Assert.True(solver.AwaitExit() == 0, solver.Printed);
    }

    /// <summary>
    /// The code of the diagnostic with which a worker meets the first trial of a model that has an extern.
    /// </summary>
    private static async Task<int> FaultOf(Func<Job, Job> change, Offer offer)
    {
        var model = Models.Bind(WithExtern);
        var formulation = new Formulation(model, Partitioner.Partition(model), FormulationKind.Targets);
        var batch = new Batch(new TrialRequest(formulation), new Effort[formulation.Blocks.Length]) { Blocks = [0] };
        var question = new Question(Guid.NewGuid(), 1) { Job = change(Job.Of(formulation, null)), Batch = batch.WriteQuestion() };
        var sessions = new Sessions(new WorkerSettings(new Address("localhost", 7000)), offer);

        Update update;
        do
            update = await sessions.Ask(question);
        while (update.Progress == Progress.Working);

        await sessions.Leave();
        Assert.Equal(Progress.Failed, update.Progress);
        return update.Fault.Code;
    }
}
