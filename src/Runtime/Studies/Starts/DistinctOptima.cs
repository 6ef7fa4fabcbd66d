using AlcLang.Runtime.Model;
using AlcLang.Runtime.Results;

namespace AlcLang.Runtime.Studies.Starts;

/// <summary>Sorts the optima of several starts into those that differ. Mirror images differ, and points of one flat valley do not.</summary>
internal sealed class DistinctOptima(Case subject)
{
    // In margins, for each variable: two solves of one optimum differ by less.
    public const double SameObjective = 10;

    // Of the way from one optimum to another. No simple fraction, at which a third optimum of a periodic function would lie.
    private const double Between = 0.381966;

    private readonly List<(Finding Finding, int Count)> groups = [];

    private BoundModel Model => subject.Model;

    public int Count => groups.Count;

    public void Add(Finding optimum)
    {
        optimum = optimum with { Result = null };
        int known = groups.FindIndex(group => AreSame(group.Finding, optimum));
        if (known < 0)
            groups.Add((optimum, 1));
        else
            groups[known] = (optimum.Objective < groups[known].Finding.Objective ? optimum : groups[known].Finding, groups[known].Count + 1);
    }

    public Optimum[] BestFirst() => [.. groups.OrderBy(group => group.Finding.Objective).Select(group => new Optimum
    {
        Objective = subject.InOwnSense(group.Finding.Objective),
        Count = group.Count,
        Variables = new NamedValues<double>(group.Finding.Design.Values, Model.NameOfVariable),
    })];

    private bool AreSame(Finding first, Finding second)
    {
        double margin = SameObjective * Model.Variables.Count * Math.Max(first.Margin, second.Margin);
        if (Math.Abs(first.Objective - second.Objective) > margin)
            return false;
        var (one, other) = (first.Design.Values, second.Design.Values);
        if (Model.Variables.Where((variable, index) => variable.Choices is not null && one[index] != other[index]).Any())
            return false;
        return AreNear(one, other) || AreJoined(one, other, Math.Max(first.Objective, second.Objective) + margin);
    }

    /// <summary>An objective is flat at its optimum, so a design is known to the root of the tolerance.</summary>
    private bool AreNear(double[] one, double[] other) => Model.Variables.Index().All(variable =>
    {
        double size = Math.Max(Math.Abs(one[variable.Index]), variable.Item.ToExtent().Guess);
        double range = variable.Item.Upper - variable.Item.Lower;
        return Math.Abs(one[variable.Index] - other[variable.Index]) <= SameObjective * Math.Sqrt(subject.Tolerance) * Math.Min(size, range);
    });

    /// <summary>Whether a design between two optima is as good and as feasible as they are. No call is paid to learn it.</summary>
    private bool AreJoined(double[] one, double[] other, double ceiling)
    {
        if (Model.HasAnalyses)
            return false;
        var (atOne, atOther) = (new GraphValues(Model, one), new GraphValues(Model, other));
        var between = new GraphValues(Model, [.. one.Zip(other, (from, to) => from + Between * (to - from))]);
        return between.Objective() <= ceiling
            && Model.Constraints.TrueForAll(row =>
                Violation(row, between) <= Math.Max(Violation(row, atOne), Violation(row, atOther)) + subject.Tolerance);

        static double Violation(Constraint row, GraphValues values) =>
            Math.Max(0, Math.Max(row.Lower - values.Of(row.Node), values.Of(row.Node) - row.Upper));
    }
}
