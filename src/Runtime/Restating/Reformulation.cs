using System.Runtime.InteropServices;
using AlcLang.Runtime.Kinks;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Offsets;

namespace AlcLang.Runtime.Restating;

/// <summary>
/// A model as it was written, and as it is solved: with helper variables for the kinks whose position allows them, and
/// with large offsets taken out. Only the solvers see the second, which is why nothing else has either to hide.
/// </summary>
internal sealed class Reformulation
{
    private readonly List<Helper> helpers = [];

    // For the node of a constraint or objective term that differs between the two, the let that reports its value.
    private readonly Dictionary<int, int> witnesses = [];

    // With helpers, and still in the written model's terms.
    private readonly BoundModel smooth;

    public Reformulation(BoundModel written)
        : this(written, smooth: written)
    {
        if (written.Kinks.Count > 0 && new Epigraphs(written) is { Helpers.Count: > 0 } epigraphs)
        {
            (smooth, helpers) = (epigraphs.Model, epigraphs.Helpers);
            HelperStarts.Declare(smooth, helpers, withHeadroom: false);
            AddWitnesses();
        }

        // Headroom is a share of a helper's whole value, which would be far too much for the latest of some dates.
        if (Origins.Of(smooth) is { } origins)
            Shift = new Shift(smooth, origins);
        else if (HasHelpers)
            HelperStarts.Declare(smooth, helpers, withHeadroom: true);
    }

    private Reformulation(BoundModel written, BoundModel smooth) => (Written, this.smooth) = (written, smooth);

    public BoundModel Written { get; }

    /// <summary>Its variables, constraints and lets begin with the written ones.</summary>
    public BoundModel Solved => Shift?.Model ?? smooth;

    /// <summary>Null unless some variable is measured from an origin.</summary>
    public Shift? Shift { get; }

    public bool IsRestated => Solved != Written;

    public ReadOnlySpan<Helper> Helpers => CollectionsMarshal.AsSpan(helpers);

    public bool HasHelpers => helpers.Count > 0;

    private IEnumerable<(ObjectiveTerm Written, ObjectiveTerm Solved)> ChangedTerms =>
        Written.ObjectiveTerms.Zip(smooth.ObjectiveTerms).Where(pair => pair.First.Node != pair.Second.Node);

    /// <summary>Leaves a model as it is.</summary>
    public static Reformulation None(BoundModel written) => new(written, smooth: written);

    /// <summary>Values for all the variables, from those of the written ones.</summary>
    public double[] Complete(double[] values) => HelperStarts.Complete(smooth, helpers, values);

    /// <summary>The value of a constraint as written, from the solved model's lets; or null if it reads no helper.</summary>
    public double? ValueOf(int constraint, double[] lets) =>
        Written.Constraints[constraint].Node is var node && node != smooth.Constraints[constraint].Node ? lets[witnesses[node]] : null;

    /// <summary>What the written objective has more than the solved one, in the model's own sense.</summary>
    public double ObjectiveExcess(double[] lets) =>
        ChangedTerms.Sum(pair => lets[witnesses[pair.Written.Node]] - lets[witnesses[pair.Solved.Node]]) + (Shift?.ObjectiveOffset ?? 0);

    private void AddWitnesses()
    {
        foreach (var (row, _) in Written.Constraints.Zip(smooth.Constraints).Where(pair => pair.First.Node != pair.Second.Node))
            Witness(row.Name, row.Subsystem, row.Node);
        foreach (var (term, solved) in ChangedTerms)
        {
            var name = new ElementName(new Declaration("objective", term.Location), []);
            Witness(name, term.Subsystem, term.Node);
            Witness(name, term.Subsystem, solved.Node);
        }
    }

    // A let is evaluated at the reported design, and where its analyses can run.
    private void Witness(ElementName name, int subsystem, int node)
    {
        if (witnesses.TryAdd(node, smooth.Expressions.Count))
            smooth.Expressions.Add(new NamedExpression(name, subsystem, node));
    }
}
