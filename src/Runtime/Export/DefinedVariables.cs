using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Export;

/// <summary>
/// Chooses the nodes that a .nl file states once and then names. A reader evaluates them all at every point, and gives up
/// if one fails. So a node that may fail, and that only conditions lead to, is written out at each use: it is <em>guarded</em>.
/// </summary>
internal sealed class DefinedVariables
{
    // A node this far below a defined one is defined too, so that neither we nor the reader recurse deeply.
    private const int DeepestInline = 30;

    // Guarded nodes cannot be cut so. A chain of this many formulas still fits the stack of a thread.
    private const int DeepestGuarded = 200;

    // Guarded lets that each read the last twice double the file at each step. This many lines are some tens of megabytes.
    private const int MostRepeatedLines = 10_000_000;

    private readonly ExpressionGraph graph;
    private readonly ExportGraph export;

    // Those that have users and operands, each before its operands.
    private readonly int[] nodes;
    private readonly bool[] areDefined;

    public DefinedVariables(BoundModel model, ExportGraph export)
    {
        (graph, this.export, areDefined) = (model.Graph, export, new bool[model.Graph.Count]);
        nodes = [.. Enumerable.Range(0, graph.Count).Where(IsCompound).Reverse()];
        if (Choose(FindGuarded()) is not { } outsize)
            return;
        Choose(areGuarded: new bool[graph.Count]);
        Warning = new Diagnostic(
            333, model.Source, new SourceLocation(graph.LineOf(outsize), 1, 0),
            "what an 'if' guards here is too long to write out at each use, so a reader will evaluate shared lets in untaken branches too",
            "give those lets a value everywhere, as in sqrt(max(x, 1e-9))", isError: false);
    }

    /// <summary>Null unless guarded nodes had to be defined after all.</summary>
    public Diagnostic? Warning { get; }

    public bool Contains(int node) => areDefined[node];

    private bool IsCompound(int node) =>
        export.UsersOf(node) != Users.None && graph.KindOf(node) != NodeKind.Variable && graph.OperandsOf(node).Length > 0;

    private bool IsKernel(int node) => graph.KindOf(node) == NodeKind.Kernel;

    private bool[] FindGuarded()
    {
        bool[] areCertain = new bool[graph.Count], areGuarded = new bool[graph.Count];
        foreach (int root in export.Roots)
            areCertain[root] = true;
        foreach (int node in nodes)
        {
            foreach (var mention in export.MentionsIn(node))
                areCertain[mention.Node] |= areCertain[node] && mention.IsCertain;
        }

        foreach (int node in Enumerable.Reverse(nodes).Where(node => !areCertain[node]))
            areGuarded[node] = (IsKernel(node) && export.ShapeOf(node).MayFail) || export.MentionsIn(node).Any(inner => areGuarded[inner.Node]);
        return areGuarded;
    }

    /// <summary>Returns the kernel at which the guarded nodes pass a limit, or null if all is well.</summary>
    private int? Choose(bool[] areGuarded)
    {
        double[] uses = new double[graph.Count];
        int[] depths = new int[graph.Count];
        double repeatedLines = 0;
        foreach (int root in export.Roots)
            uses[root]++;
        foreach (int node in nodes)
        {
            areDefined[node] = !areGuarded[node] && (uses[node] > 1 || depths[node] > DeepestInline);
            double copies = areGuarded[node] ? uses[node] : 1;
            foreach (var mention in export.MentionsIn(node))
            {
                uses[mention.Node] += copies * mention.Count;
                depths[mention.Node] = Math.Max(depths[mention.Node], areDefined[node] ? 0 : depths[node] + 1);
            }

            repeatedLines += (copies - 1) * (IsKernel(node) ? export.ShapeOf(node).Length : export.MentionsIn(node).Count());
            if (areGuarded[node] && IsKernel(node) && (repeatedLines > MostRepeatedLines || depths[node] > DeepestGuarded))
                return node;
        }

        return null;
    }
}
