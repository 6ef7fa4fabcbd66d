using AlcLang.Report.Markup;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;

namespace AlcLang.Report.Teams;

internal enum BoxKind
{
    Subsystem,
    Family,
    Master,
    Coupling,
}

internal sealed record Box(string Label, BoxKind Kind, bool IsAtFault);

/// <summary>All the links between two boxes, or else what the coupling functions read of one.</summary>
internal sealed record Line(int From, int To, string Label, bool IsCoupling, bool IsAtFault);

/// <summary>The graph of figures 4 to 7, with each large family as one box.</summary>
internal sealed class CoordinationGraph
{
    private const int MostBoxes = 40;

    public CoordinationGraph(BoundModel model, Partition partition, IReadOnlyList<Conflict> conflicts)
    {
        var (labels, labelOf) = DependenceTable.Fold([.. model.Subsystems.Select(subsystem => subsystem.Name)]);
        int master = labels.Count, coupling = master + 1;
        var named = conflicts.SelectMany(conflict => conflict.Subsystems).ToHashSet();
        var faulty = Enumerable.Range(0, labelOf.Length).Where(subsystem => named.Contains(partition.NameOf(model, subsystem))).Select(BoxOf).ToHashSet();
        var disputed = conflicts.Where(conflict => conflict.Kind == ConflictKind.Link).Select(conflict => conflict.Name).ToHashSet();

        var boxes = labels.Select((label, box) => new Box(label, label.Contains('*') ? BoxKind.Family : BoxKind.Subsystem, faulty.Contains(box))).ToList();
        boxes.Add(new Box(Partition.MasterName, BoxKind.Master, false));
        boxes.Add(new Box("coupling", BoxKind.Coupling, conflicts.Any(conflict => conflict.Kind == ConflictKind.Constraint && !conflict.Name.Contains('.'))));

        var readByCoupling = Enumerable.Range(0, labelOf.Length).Where(subsystem => partition.Dependence.FeedsCoupling[subsystem])
            .Concat(partition.Owners.Where((_, variable) => partition.Dependence.ReadByCoupling[variable]));
        List<Line> lines =
        [
            .. partition.Links.GroupBy(link => Ends(BoxOf(link.From), BoxOf(link.To)), link => link.Variable).Select(pair => Linking(pair.Key, [.. pair.Distinct()])),
            .. readByCoupling.Select(BoxOf).Distinct().Select(box => new Line(box, coupling, "", IsCoupling: true, IsAtFault: false)),
        ];

        var degrees = lines.SelectMany(line => new[] { line.From, line.To }).CountBy(box => box).ToDictionary();
        var present = Enumerable.Range(0, boxes.Count).Where(box => box < master || degrees.ContainsKey(box)).ToList();
        var kept = present.OrderByDescending(box => (boxes[box].IsAtFault, degrees.GetValueOrDefault(box))).Take(MostBoxes).Order().ToList();
        Omitted = present.Count - kept.Count;
        Boxes = kept.ConvertAll(box => boxes[box]);
        Lines = [.. lines.Select(line => line with { From = kept.IndexOf(line.From), To = kept.IndexOf(line.To) }).Where(line => line is { From: >= 0, To: >= 0 })];

        int BoxOf(int subproblem) => subproblem == partition.Master ? master : labelOf[subproblem];

        // The master goes on top, and otherwise whoever was declared first, as a parent is.
        (int From, int To) Ends(int one, int other) => one == master ? (one, other) : (Math.Min(one, other), Math.Max(one, other));

        Line Linking((int From, int To) ends, int[] variables) => new(
            ends.From,
            ends.To,
            Print.Some([.. variables.Select(variable => model.Variables[variable].Name).GroupBy(name => name.Declaration).SelectMany(Labels)], 4),
            IsCoupling: false,
            disputed.Count > 0 && variables.Any(variable => disputed.Contains(model.NameOfVariable(variable))));
    }

    public List<Box> Boxes { get; }

    public List<Line> Lines { get; }

    /// <summary>How many boxes were left out to keep the picture readable.</summary>
    public int Omitted { get; }

    // A line has less room than a table, so arrays fold sooner here.
    private static IEnumerable<string> Labels(IGrouping<Declaration, ElementName> array) =>
        array.Count() > 2 ? [$"{array.Key.Name}[*] ({array.Count()})"] : array.Select(element => element.ToString());
}
