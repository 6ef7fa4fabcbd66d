using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Decomposition;

/// <summary>The decomposed problem of sections 3 and 4: who holds which variable, and how the copies are linked.</summary>
internal sealed class Partition
{
    public const string MasterName = "master";

    public required CoordinationKind Kind { get; init; }

    /// <summary>One for each subsystem, at the subsystem's own index, and then the master problem if there is one.</summary>
    public required Subproblem[] Subproblems { get; init; }

    /// <summary>The index of the master problem, or -1.</summary>
    public required int Master { get; init; }

    /// <summary>The consistency constraints, ordered by variable. Those of one variable form a tree over its holders.</summary>
    public required Link[] Links { get; init; }

    /// <summary>
    /// For each variable, the subproblem whose copy the coupling functions read (the matrices T); for a variable with
    /// one holder, that holder; -1 for a shared element that no objective or constraint reads.
    /// </summary>
    public required int[] Owners { get; init; }

    /// <summary>Groups of subproblems that share no link and no coupling function, in the order of a sweep.</summary>
    public required Lazy<int[][]> Stages { get; init; }

    /// <summary>Who reads what in the undecomposed problem.</summary>
    public required Dependence Dependence { get; init; }

    /// <summary>
    /// The subsystem that evaluates a node for the coupling functions, on its own copies: that of a local variable or of
    /// a subsystem's <c>let</c>. Any other node has <see cref="BoundModel.NoSubsystem"/>.
    /// </summary>
    public int SubsystemOfNode(int node) => Dependence.NodeSubsystems[node];

    public string NameOf(BoundModel model, int subproblem) => subproblem == Master ? MasterName : model.NameOfSubsystem(subproblem);
}

/// <summary>The variables of one subproblem, as ascending indices into the model's variables.</summary>
/// <param name="Locals">Those that it alone holds.</param>
/// <param name="Copies">Those that others hold too (the matrices S).</param>
internal readonly record struct Subproblem(int[] Locals, int[] Copies);

/// <summary>The consistency constraint (copy at <c>From</c>) - (copy at <c>To</c>) = 0. The master is always <c>From</c>.</summary>
internal readonly record struct Link(int Variable, int From, int To);
