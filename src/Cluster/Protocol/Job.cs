using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Restating;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Cluster.Protocol;

/// <summary>All that a worker needs to build the client's formulation for itself: text and numbers, and no code or path.</summary>
/// <param name="Build">The client's <see cref="Offer.ThisBuild"/>.</param>
/// <param name="Source">The model's text, with that of the files that it imports.</param>
/// <param name="ContractVersion">The version that the client's assembly was compiled for.</param>
/// <param name="Tables">The text of each table, by name.</param>
/// <param name="Params">The params that were set.</param>
/// <param name="Starts">Those of the model's <see cref="Variation"/>.</param>
/// <param name="Ranges">Its ranges, each as a variable and two bounds.</param>
/// <param name="Coordination">The kind of partition.</param>
/// <param name="Kind">The kind of formulation.</param>
/// <param name="Start">The three parts of a <see cref="WarmStart"/>, or none.</param>
/// <param name="FreshStart">The formulation's.</param>
/// <param name="ExternTimeLimit">The longest that one call of an analysis may take.</param>
/// <param name="ExternJobs">How many calls each worker makes at once; null leaves that to its threads.</param>
/// <param name="Layout">Sizes that must come out the same on the worker.</param>
[GenerateSerializer, Immutable, Alias("job")]
internal sealed record Job(
    string Build,
    string Source,
    int ContractVersion,
    Dictionary<string, string> Tables,
    Dictionary<string, double[]> Params,
    double[]? Starts,
    double[][] Ranges,
    CoordinationKind Coordination,
    FormulationKind Kind,
    double[][] Start,
    double[]? FreshStart,
    TimeSpan ExternTimeLimit,
    int? ExternJobs,
    int[] Layout)
{
    public static Job Of(Formulation formulation, WarmStart? start, int? externJobs = null) => new(
        Offer.ThisBuild,
        formulation.Model.Source.Text,
        formulation.Model.ContractVersion,
        formulation.Model.Tables.ToDictionary(table => table.Key, table => table.Value.Text),
        formulation.Model.Overrides,
        formulation.Model.Variation.Starts,
        Array.ConvertAll(formulation.Model.Variation.Ranges, range => new[] { range.Variable, range.Lower, range.Upper }),
        formulation.Partition.Kind,
        formulation.Kind,
        start is null ? [] : [start.Values, start.Multipliers, start.LinkPrices],
        formulation.FreshStart,
        formulation.Model.Analyses.Settings.TimeLimit,
        externJobs,
        LayoutOf(formulation));

    public WarmStart? ToWarmStart() => Start is [var values, var multipliers, var prices] ? new WarmStart(values, multipliers, prices) : null;

    /// <exception cref="ModelException">The client's model came from an assembly that its source no longer compiles to.</exception>
    public Formulation Formulate(ModelDefinition definition, string path, AnalysisSettings analyses, BindLimits limits)
    {
        var written = definition.Bind(new BindSettings
        {
            Path = path,
            Values = Params,
            Limits = limits,
            Tables = Tables.ToDictionary(table => table.Key, table => new SourceText(table.Key, table.Value)),
            Analyses = analyses with { TimeLimit = ExternTimeLimit },
        });
        var ranges = Array.ConvertAll(Ranges, range => new VariableRange((int)range[0], range[1], range[2]));
        var model = new Reformulation(written.With(new Variation(Starts, ranges))).Solved;
        var formulation = new Formulation(model, Partitioner.Partition(model, Coordination), Kind) { FreshStart = FreshStart };
        return LayoutOf(formulation).SequenceEqual(Layout) ? formulation : throw new ModelException(ClusterErrors.OtherLayout(path));
    }

    private static int[] LayoutOf(Formulation formulation) =>
    [
        formulation.Model.Graph.Count, formulation.Model.Variables.Count, formulation.Model.Constraints.Count, formulation.Model.Expressions.Count,
        formulation.Blocks.Length, formulation.Wiring.Ports.Length, formulation.FrozenCount,
    ];
}
