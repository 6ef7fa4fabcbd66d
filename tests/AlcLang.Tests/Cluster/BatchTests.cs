using AlcLang.Cluster.Clients;
using AlcLang.Cluster.Protocol;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Cluster;

public sealed class BatchTests
{
    private const string Chain = """
        model Chain;
        extern f(x) -> (y) = process("tool");
        shared y[0..8];
        subsystem Part[k in 1..8] { var x; let e = (x - y[k])^2; minimize e + y[k - 1]^2 + (if k <= 2 then f(x).y else 0); }
        coordination distributed;
        """;

    private static readonly Offer Any = new(Offer.ThisBuild, 1, [], true, "", false);

    [Fact]
    public void Subproblems_go_to_the_worker_that_names_them_and_externs_only_where_they_are_allowed()
    {
        int[] places = Place(Formulate(Chain, FormulationKind.Targets), Any with { AllowsExtern = false }, Any, Any with { Subsystems = ["Part[8]"] });

        Assert.Equal([1, 1, 0, 0, 0, 0, 0, 2], places);
    }

    [Fact]
    public void Each_stage_of_a_sweep_is_spread_over_the_workers()
    {
        var formulation = Formulate(Chain.Replace("k <= 2", "k < 0"), FormulationKind.Sweeps);

        int[] places = Place(formulation, Any, Any);

        Assert.All(formulation.Partition.Stages.Value, stage => Assert.InRange(stage.Sum(block => places[block]), stage.Length / 2, (stage.Length + 1) / 2));
    }

    [Fact]
    public void A_worker_gets_subproblems_in_proportion_to_its_threads_and_none_if_its_build_differs()
    {
        int[] places = Place(Formulate(Chain.Replace("k <= 2", "k < 0"), FormulationKind.Targets), Any, Any with { Threads = 3 }, Any with { Build = "other" });

        Assert.Equal([0, 0, 1, 1, 1, 1, 1, 1], places.Order());
    }

    private static Formulation Formulate(string text, FormulationKind kind)
    {
        var model = Models.Bind(text);
        return new Formulation(model, Partitioner.Partition(model), kind);
    }

    private static int[] Place(Formulation formulation, params Offer[] offers)
    {
        var places = new Placement(formulation).Place(formulation.HostedBlocks, [.. offers.Select(offer => ("worker", offer, Enumerable.Empty<int>()))], []);
        return Array.ConvertAll(formulation.HostedBlocks, block => places[block]);
    }
}
