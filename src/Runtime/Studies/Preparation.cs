using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Restating;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Studies;

/// <summary>A model as the solvers see it, and its subproblems.</summary>
/// <param name="Models">The written model, and the solved one.</param>
/// <param name="Formulation">Of the solved one.</param>
/// <param name="WasCutShort">Whether a stop came before the model was restated. It is then as written, and not fit to be solved.</param>
internal sealed record Preparation(Reformulation Models, Formulation Formulation, bool WasCutShort = false)
{
    // A smaller model is restated within a small part of a second, which no stop need cut short.
    private const int NodesWorthAThread = 1_000_000;

    /// <summary>After a stop, it waits for the restating no longer than <paramref name="grace"/>.</summary>
    public static Preparation Of(BoundModel model, Partition partition, FormulationKind kind, int threads, TimeSpan grace, CancellationToken stop)
    {
        if (model.Graph.Count < NodesWorthAThread || model.HasAnalyses)
            return From(new Reformulation(model), asWritten: null);

        // Most models need no restating, so the subproblems of the written one are laid out meanwhile.
        var restating = Task.Factory.StartNew(
            () => new Reformulation(model), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var early = threads > 1 ? new Formulation(model, partition, kind) : null;
        return EndsInTime(restating, grace, stop)
            ? From(restating.GetAwaiter().GetResult(), early)
            : From(Reformulation.None(model), early) with { WasCutShort = true };

        Preparation From(Reformulation models, Formulation? asWritten) => new(models, models.IsRestated
            ? new Formulation(models.Solved, Partitioner.Partition(models.Solved, partition.Kind), kind)
            : asWritten ?? new Formulation(model, partition, kind));
    }

    private static bool EndsInTime(IAsyncResult work, TimeSpan grace, CancellationToken stop) =>
        WaitHandle.WaitAny([work.AsyncWaitHandle, stop.WaitHandle]) == 0 || work.AsyncWaitHandle.WaitOne(grace);
}
