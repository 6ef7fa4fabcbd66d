using AlcLang.Cluster.Protocol;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Cluster.Clients;

/// <summary>Chooses a worker for each subproblem: one that names it if there is one, and among equals the least loaded.</summary>
internal sealed class Placement(Formulation formulation)
{
    // Beside an analysis, equations cost next to nothing.
    private const int ExternWeight = 1000;

    private readonly bool[] runsExtern = ExternUse.ByBlock(formulation);

    /// <summary>Returns the index of the worker for each of the blocks.</summary>
    /// <param name="blocks">The subproblems that need a place.</param>
    /// <param name="workers">The candidates, with the blocks that they hold already.</param>
    /// <param name="absences">A clause for each worker that is no candidate, for the error.</param>
    /// <exception cref="HostException">No worker can take one of them.</exception>
    public Dictionary<int, int> Place(IEnumerable<int> blocks, IReadOnlyList<(string Name, Offer Offer, IEnumerable<int> Blocks)> workers, IEnumerable<string> absences)
    {
        long[] loads = [.. workers.Select(worker => worker.Blocks.Sum(block => (long)WeightOf(block)))];
        var choices = InOrderOfWork(blocks).Select(block => (Block: block, Willing: WillingFor(block)));
        var places = new Dictionary<int, int>();

        // Those with the least choice go first, and the dear before the cheap.
        foreach (var (block, willing) in choices.OrderBy(choice => choice.Willing.Length).ThenByDescending(choice => WeightOf(choice.Block)))
        {
            places[block] = willing.MinBy(worker => ((double)(loads[worker] + WeightOf(block)) / workers[worker].Offer.Threads, workers[worker].Offer.Solves));
            loads[places[block]] += WeightOf(block);
        }

        return places;

        int[] WillingFor(int block)
        {
            string?[] objections = [.. workers.Select(worker => worker.Offer.Objection(formulation, block, runsExtern[block]))];
            int[] willing = [.. Enumerable.Range(0, workers.Count).Where(worker => objections[worker] is null)];
            if (willing.Length == 0)
                throw new HostException(ClusterErrors.NoWorker(formulation.Model.Source.Path, NameOf(block), absences.Concat(workers.Zip(objections, (worker, why) => $"{worker.Name} {why}"))));
            return Array.FindAll(willing, worker => workers[worker].Offer.Subsystems.Length > 0) is { Length: > 0 } naming ? naming : willing;
        }
    }

    public bool RunsExtern(int block) => runsExtern[block];

    private int WeightOf(int block) => runsExtern[block] ? ExternWeight : 1;

    private string NameOf(int block) =>
        formulation.SubsystemOf(block) == BoundModel.NoSubsystem ? "the whole model" : $"the subsystem {formulation.Model.Subsystems[block].Name}";

    // A sweep solves one stage at a time, so each stage must be spread over the workers.
    private IEnumerable<int> InOrderOfWork(IEnumerable<int> blocks) =>
        formulation.Kind == FormulationKind.Sweeps ? formulation.Partition.Stages.Value.SelectMany(stage => stage).Intersect(blocks) : blocks;
}
