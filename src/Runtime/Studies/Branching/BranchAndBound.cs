using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Studies.Branching;

/// <summary>
/// Branch and bound (Dakin, 1965) over warm-started solves. A node is closed only by the optimum of its relaxation, by
/// a conflict in it, or by the solve of its one choice of values.
/// </summary>
internal sealed class BranchAndBound
{
    // Without another limit, a search among unbounded whole numbers might never end.
    private const int MostSolves = 200_000;

    private readonly Case subject;
    private readonly SolveOrder order;
    private readonly Action<Func<StudyProgress>> report;
    private readonly Node root;
    private readonly Splitter splitter;
    private readonly OpenNodes open;
    private readonly SearchRecord record;
    private readonly HashSet<VariableRange[]> leavesTried = new(new SameRanges());

    /// <param name="subject">The model, which has variables that are held to some values.</param>
    /// <param name="order">The start.</param>
    /// <param name="report">Hears of each wave.</param>
    public BranchAndBound(Case subject, SolveOrder order, Action<Func<StudyProgress>> report)
    {
        (this.subject, this.order, this.report) = (subject, order, report);
        var ranges = subject.Model.Variables.Index()
            .Where(variable => variable.Item.Choices is not null)
            .Select(variable => new VariableRange(variable.Index, variable.Item.Lower, variable.Item.Upper));
        root = new Node([.. ranges], double.NegativeInfinity, Margin: 0, order.Start);
        splitter = new Splitter(subject.Model, root.Ranges.Length);
        open = new OpenNodes(areSolvesDear: subject.Model.HasAnalyses);
        record = new SearchRecord(subject);
    }

    private StudyLimit? Limit => subject.Limit
        ?? (record.Solves >= MostSolves && subject.Study.Options is { MaxRounds: null, TimeLimit: null } ? StudyLimit.Solves : null);

    public Answer Run()
    {
        // Rounding the first relaxation gives a limit or Ctrl-C something to show.
        TryLeaves(Settle(root, subject.Solve(OrderOf(root)), alwaysRounds: true) is { } rounded ? [rounded] : []);
        report(() => record.Progress(open));
        while (Limit is null && !record.IsEnded && open.Take(record.Best) is [_, ..] wave)
        {
            wave.RemoveAll(node => node.IsLeaf && !leavesTried.Add(node.Ranges));
            TryLeaves(Solve(wave));
            report(() => record.Progress(open));
        }

        return record.Conclude(open, Limit);
    }

    private SolveOrder OrderOf(Node node) => new(order.Variation with { Ranges = node.Ranges }, node.Start);

    private void TryLeaves(List<Node> leaves) =>
        Solve(leaves.FindAll(leaf => !record.IsEnded && leaf.MayBeat(record.Best) && leavesTried.Add(leaf.Ranges)));

    /// <summary>Returns the leaves that these nodes point to.</summary>
    private List<Node> Solve(List<Node> nodes)
    {
        var findings = subject.SolveAll(nodes.ConvertAll(OrderOf));
        return [.. nodes.Zip(findings, (node, finding) => Settle(node, finding, alwaysRounds: false)).OfType<Node>()];
    }

    /// <summary>Closes a node or splits it, and returns a leaf of it that is worth trying at once, if there is one.</summary>
    private Node? Settle(Node node, Finding? finding, bool alwaysRounds)
    {
        if (finding is not null)
            record.Add(node, finding);
        if (finding is null or { IsCutShort: true } or { IsBreakdown: true })
        {
            open.Add(node);
            return null;
        }

        if (node.IsLeaf || finding.Status == SolveStatus.Infeasible)
            return null;
        double[] values = finding.Design.Values;
        if (!finding.IsOptimal)
            return SplitUnsolved(node, values, alwaysRounds);

        if (node.Branch is { } branch)
            splitter.Observe(branch, finding.Objective - node.Bound);
        node = new Node(node.Ranges, finding.Objective, finding.Margin, finding.Design);
        if (!node.MayBeat(record.Best))
            return null;

        // A nearly whole relaxation is split too: only its leaf shows whether rounding costs anything.
        open.Add(splitter.SplitAt(node, values));
        return alwaysRounds || splitter.IsNearlyWhole(node, values) ? splitter.Rounded(node, values) : null;
    }

    /// <summary>A relaxation without an optimum prunes nothing: its halves keep the bound that it came with.</summary>
    private Node? SplitUnsolved(Node node, double[] values, bool alwaysRounds)
    {
        var halves = splitter.Halve(node, values);
        open.Add(halves);
        if (halves is [])
            record.GiveUp(node);
        return alwaysRounds || halves is [] ? splitter.Rounded(node, values) : null;
    }

    private sealed class SameRanges : IEqualityComparer<VariableRange[]>
    {
        public bool Equals(VariableRange[]? x, VariableRange[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(VariableRange[] ranges) => ranges.Aggregate(0, HashCode.Combine);
    }
}
