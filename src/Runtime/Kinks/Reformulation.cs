using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Kinks;

/// <summary>
/// A model as it was written, and as it is solved: with helper variables for the kinks whose position allows them.
/// Only the solvers see the second, which is why nothing else has helpers to hide.
/// </summary>
internal sealed class Reformulation
{
    private readonly List<Helper> helpers = [];

    // For the node of a constraint or objective term that differs between the two, the let that reports its value.
    private readonly Dictionary<int, int> witnesses = [];

    public Reformulation(BoundModel written)
    {
        Written = Solved = written;
        if (written.Kinks.Count == 0 || new Epigraphs(written) is not { Helpers.Count: > 0 } epigraphs)
            return;
        (Solved, helpers) = (epigraphs.Model, epigraphs.Helpers);
        HelperStarts.Declare(Solved, helpers);

        foreach (var (row, _) in written.Constraints.Zip(Solved.Constraints).Where(pair => pair.First.Node != pair.Second.Node))
            Witness(row.Name, row.Subsystem, row.Node);
        foreach (var (term, solved) in ChangedTerms)
        {
            var name = new ElementName(new Declaration("objective", term.Location), []);
            Witness(name, term.Subsystem, term.Node);
            Witness(name, term.Subsystem, solved.Node);
        }
    }

    public BoundModel Written { get; }

    /// <summary>Its variables, constraints and lets begin with the written ones.</summary>
    public BoundModel Solved { get; }

    public bool HasHelpers => helpers.Count > 0;

    private IEnumerable<(ObjectiveTerm Written, ObjectiveTerm Solved)> ChangedTerms =>
        Written.ObjectiveTerms.Zip(Solved.ObjectiveTerms).Where(pair => pair.First.Node != pair.Second.Node);

    /// <summary>Values for all the variables, from those of the written ones.</summary>
    public double[] Complete(double[] values) => HelperStarts.Complete(Solved, helpers, values);

    /// <summary>The value of a constraint as written, from the solved model's lets; or null if it reads no helper.</summary>
    public double? ValueOf(int constraint, double[] lets) =>
        Written.Constraints[constraint].Node is var node && node != Solved.Constraints[constraint].Node ? lets[witnesses[node]] : null;

    /// <summary>What the written objective has more than the solved one, in the model's own sense.</summary>
    public double ObjectiveExcess(double[] lets) =>
        ChangedTerms.Sum(pair => lets[witnesses[pair.Written.Node]] - lets[witnesses[pair.Solved.Node]]);

    // A let is evaluated at the reported design, and where its analyses can run.
    private void Witness(ElementName name, int subsystem, int node)
    {
        if (witnesses.TryAdd(node, Solved.Expressions.Count))
            Solved.Expressions.Add(new NamedExpression(name, subsystem, node));
    }
}
