using AlcLang.Cluster.Clients;
using AlcLang.Cluster.Protocol;
using AlcLang.Cluster.Workers;
using AlcLang.Runtime;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Tests.Analyses;
using AlcLang.Tests.Support;
using Request = AlcLang.Runtime.Subproblems.Requests.Request;

namespace AlcLang.Tests.Cluster;

/// <summary>
/// A real worker is lost at one moment of a solve. Here, without a network, it is lost at every moment.
/// </summary>
public sealed class MoveTests
{
    private static readonly string Sellar = File.ReadAllText(Alcc.Example("analyses/sellar-process.alc"));

    private static readonly AnalysisSettings SellarTool = new()
    {
        Delegates = new Dictionary<string, Delegate>
        {
            ["discipline"] = (double z1, double z2, double y1) => Math.Sqrt(y1) + z1 + z2,
        },
    };

    [Theory]
    [InlineData(SolveMethod.Auto, 1)]
    [InlineData(SolveMethod.Auto, 3)]
    [InlineData(SolveMethod.Alternating, 1)]
    [InlineData(SolveMethod.AllInOne, 1)]
    public void Subproblems_that_keep_moving_give_the_bits_of_the_local_solve(SolveMethod method, int stay)
    {
        AssertSameAsLocal(Team.Text, new Team().Settings, method, stay);
        AssertSameAsLocal(Sellar, SellarTool, method, stay);
    }

    private static void AssertSameAsLocal(string text, AnalysisSettings tools, SolveMethod method, int stay)
    {
        var options = new SolveOptions { Method = method };
        var local = Models.Define(text).Bind(new BindSettings { Analyses = tools }).Solve(options);
        var model = Models.Define(text).Bind(new BindSettings { Analyses = tools });
        HostFactory hosts = (formulation, _, _) => new RestlessHost(formulation, Models.Define(text), tools, stay);

        var moved = Solver.Solve(model, Partitioner.Partition(model), options, CancellationToken.None, hosts);

        Assert.Equal(local.History, moved.History);
        Assert.Equal(local.Variables, moved.Variables);
        Assert.Equal(local.Kkt, moved.Kkt);
    }

    /// <summary>Gives all blocks to a new worker after every so many requests.</summary>
    private sealed class RestlessHost(
        Formulation formulation, ModelDefinition definition, AnalysisSettings tools, int stay) : ISubproblemHost
    {
        private readonly Backups backups = new(formulation.Blocks.Length);
        private HostedSubproblems worker;
        private SettledScales settled;
        private int requests;

        public void Adopt(SettledScales scales) => settled = scales;

        public void Ask(Request request, int[] blocks, Effort[] efforts)
        {
            if (requests++ % stay == 0)
                Move();
            var batch = new Batch(request, efforts) { Blocks = blocks, Scales = settled };
            backups.Supply(batch);
            Wire.Read(worker.Answer(batch.WriteQuestion(), CancellationToken.None), batch.CarryAnswer);
            backups.Record(batch);
        }

        public void Dispose() => worker?.Dispose();

        private void Move()
        {
            worker?.Dispose();
            var own = Job.Of(formulation, start: null).Formulate(definition, "model.alc", tools, BindLimits.Usual);
            own.Model.Analyses.Meter.Jobs = 1;
            var offer = new Offer(Offer.ThisBuild, 1, [], true, "", false);
            worker = new HostedSubproblems(own, start: null, offer, CancellationToken.None);
            Array.ForEach(formulation.HostedBlocks, backups.Distrust);
        }
    }
}
