using System.Runtime.InteropServices;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Decomposition;

/// <summary>
/// Colours the subproblems greedily, so that those of one stage can be solved side by side. Two are kept apart if they
/// are linked, or feed one coupling constraint or one term of the coupling objective.
/// </summary>
internal static class Staging
{
    private const int WideSum = 64;

    public static int[][] Group(BoundModel model, Dependence dependence, int subproblems, Link[] links, int[] owners)
    {
        var neighbours = Neighbours(subproblems, links);
        var functions = FunctionsFed(model, dependence, subproblems, owners);
        var taken = new TakenStages();
        int[] stages = new int[subproblems], barredFor = new int[subproblems + 1];
        Array.Fill(stages, subproblems);
        Array.Fill(barredFor, -1);

        int count = 0;
        for (int turn = 0; turn < subproblems; turn++)
        {
            // The master problem, which is last in the list, goes first.
            int subproblem = (turn + model.Subsystems.Count) % subproblems;
            foreach (int neighbour in neighbours[subproblem])
                barredFor[stages[neighbour]] = subproblem;

            int stage = 0;
            for (int tried = -1; tried != stage;)
            {
                tried = stage;
                while (barredFor[stage] == subproblem)
                    stage++;
                foreach (int function in functions[subproblem])
                    stage = taken.FirstFree(function, stage);
            }

            foreach (int function in functions[subproblem])
                taken.Take(function, stage);
            stages[subproblem] = stage;
            count = Math.Max(count, stage + 1);
        }

        var members = Groups.OfIndices(count, stages.Length, subproblem => stages[subproblem]);
        return [.. Enumerable.Range(0, count).Select(stage => members[stage].ToArray())];
    }

    private static Groups Neighbours(int subproblems, Link[] links)
    {
        var pairs = new List<(int, int)>(2 * links.Length);
        foreach (var (_, from, to) in links)
            pairs.AddRange((from, to), (to, from));
        return new Groups(subproblems, pairs);
    }

    // For each subproblem, the coupling functions that it feeds.
    private static Groups FunctionsFed(BoundModel model, Dependence dependence, int subproblems, int[] owners)
    {
        var graph = model.Graph;
        var walk = new GraphWalk(graph);
        Predicate<int> isInSubsystem = dependence.IsInSubsystem;
        int[] objective = [.. model.ObjectiveTerms.Where(term => term.Subsystem == BoundModel.NoSubsystem).Select(term => term.Node)];
        int[] functions =
        [
            .. walk.Ends(objective, node => isInSubsystem(node) || graph.KindOf(node) != NodeKind.Sum),
            .. model.Constraints.Where(constraint => constraint.Subsystem == BoundModel.NoSubsystem).Select(constraint => constraint.Node),
        ];

        var merged = MergeReadersOfWideSums(graph, walk, functions, isInSubsystem);
        var feeds = new List<(int Subproblem, int Function)>();
        int[] lastFed = new int[subproblems];
        Array.Fill(lastFed, -1);
        for (int function = 0; function < merged.Count; function++)
        {
            foreach (int node in walk.Ends(merged[function], isInSubsystem))
            {
                int subproblem = isInSubsystem(node) ? dependence.NodeSubsystems[node] : owners[graph.VariableOf(node)];
                if (lastFed[subproblem] != function)
                    feeds.Add((subproblem, lastFed[subproblem] = function));
            }
        }

        return new Groups(subproblems, feeds);
    }

    // Functions that read the same wide sum count as one. That may keep more subproblems apart than it must, but n
    // constraints on a total of n terms cost n steps and not n squared.
    private static Groups MergeReadersOfWideSums(ExpressionGraph graph, GraphWalk walk, int[] functions, Predicate<int> isInSubsystem)
    {
        int WidthOf(int node) => graph.KindOf(node) == NodeKind.Sum && !isInSubsystem(node) ? graph.OperandsOf(node).Length : 0;
        Predicate<int> stopsAt = node => isInSubsystem(node) || WidthOf(node) >= WideSum;
        var firstReaders = new Dictionary<int, int>();
        var members = new List<(int Function, int Node)>(functions.Length);
        for (int function = 0; function < functions.Length; function++)
        {
            int widest = functions[function];
            foreach (int node in walk.Ends(functions.AsSpan(function, 1), stopsAt))
            {
                if (WidthOf(node) > WidthOf(widest))
                    widest = node;
            }

            members.Add((firstReaders.TryAdd(widest, function) ? function : firstReaders[widest], functions[function]));
        }

        return new Groups(functions.Length, members);
    }

    // The stages in which each function is already fed. A taken stage points past the run of taken ones after it, so a
    // function of n subproblems costs n steps and not n squared.
    private sealed class TakenStages
    {
        private readonly Dictionary<(int Function, int Stage), int> skips = [];

        public void Take(int function, int stage) => skips.Add((function, stage), stage + 1);

        public int FirstFree(int function, int from)
        {
            int free = from;
            while (skips.TryGetValue((function, free), out int next))
                free = next;
            while (from != free)
            {
                ref int skip = ref CollectionsMarshal.GetValueRefOrNullRef(skips, (function, from));
                (from, skip) = (skip, free);
            }

            return free;
        }
    }
}
