using System.Globalization;
using AlcLang.Cluster.Clients;
using AlcLang.Cluster.Protocol;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;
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
    public void Every_array_of_the_exchange_travels_with_some_request()
    {
        const string coupled = "model M; shared y; subsystem S[k in 1..2] { var x; let e = x * y; minimize e^2; } coupling { constraint S[1].e * S[2].e >= 1; }";
        var arrays = Array.FindAll(typeof(Exchange).GetProperties(), property => property.PropertyType == typeof(double[]));
        var arrived = new HashSet<string>();
        foreach (var formulation in new[] { Formulate(coupled, FormulationKind.Targets), Formulate(coupled, FormulationKind.Sweeps) })
        {
            Exchange sent = new(formulation) { Point = [0] }, received = new(formulation);
            Array.ForEach(arrays, array => Array.Fill((double[])array.GetValue(sent), 7));
            Array.Fill(sent.Measurements, new Measurement(0, 0.5, [], [], []));
            foreach (var request in Enum.GetValues<Request>())
            {
                Batch from = new(formulation, sent) { Request = request, Blocks = formulation.HostedBlocks }, to = new(formulation, received);
                Wire.Read(Wire.Write(from.CarryQuestion), to.CarryQuestion);
                Wire.Read(Wire.Write(from.CarryAnswer), to.CarryAnswer);
            }

            arrived.UnionWith(arrays.Where(array => ((double[])array.GetValue(received)).Contains(7)).Select(array => array.Name));
        }

        Assert.Equal(arrays.Select(array => array.Name).Order(), arrived.Order());
    }

    [Fact]
    public void Every_field_of_a_reply_travels()
    {
        var formulation = Formulate(Chain, FormulationKind.Targets);
        object reply = new Reply { Influence = (7, 7) };
        foreach (var field in typeof(Reply).GetFields().Where(field => field.Name != nameof(Reply.Influence)))
            field.SetValue(reply, field.FieldType.IsEnum ? Enum.ToObject(field.FieldType, 1) : Convert.ChangeType(7, field.FieldType, CultureInfo.InvariantCulture));
        Exchange sent = new(formulation) { Replies = { [0] = (Reply)reply } }, received = new(formulation);

        Wire.Read(Wire.Write(new Batch(formulation, sent) { Blocks = [0] }.CarryAnswer), new Batch(formulation, received) { Blocks = [0] }.CarryAnswer);

        Assert.All(typeof(Reply).GetFields(), field => Assert.Equal(field.GetValue(reply), field.GetValue(received.Replies[0])));
    }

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
