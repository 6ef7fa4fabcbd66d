using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Results;

/// <summary>
/// Reads what is in conflict off a design of least violation. Its multipliers weigh the violations into one sum, so a
/// force says how much of that sum something holds up.
/// </summary>
internal sealed class ConflictReading(Outcome outcome)
{
    // As a share of the strongest, a force that takes part in the conflict.
    private const double LeastForce = 1e-3;

    private readonly BoundModel model = outcome.Formulation.Model;
    private readonly Partition partition = outcome.Formulation.Partition;
    private readonly Design design = outcome.Design;

    /// <summary>
    /// For each shared variable, the two subsystems that pull it hardest apart. The gap is how far their copies would have
    /// to part, to first order, for the conflict to end.
    /// </summary>
    public IEnumerable<Conflict> Links()
    {
        double violation = model.Constraints.Zip(design.Constraints, (row, measure) => Math.Abs(measure.Multiplier) * measure.Violation(row)).Sum();
        return partition.Links.Zip(design.LinkPrices)
            .SelectMany(link => new[] { (link.First.Variable, Holder: link.First.To, Slope: link.Second), (link.First.Variable, Holder: link.First.From, Slope: -link.Second) })
            .Where(end => end.Holder != partition.Master)
            .GroupBy(end => (end.Variable, end.Holder), (copy, ends) => (copy.Variable, copy.Holder, Slope: ends.Sum(end => end.Slope)))
            .GroupBy(copy => copy.Variable, (variable, copies) => (Variable: variable, Low: copies.MinBy(copy => copy.Slope), High: copies.MaxBy(copy => copy.Slope)))
            .Select(pull => (pull, Slope: Math.Min(pull.High.Slope, -pull.Low.Slope)))
            .Select(entry => (entry.pull, entry.Slope, Force: entry.Slope * design.Variables[entry.pull.Variable].Size))
            .Where(entry => entry.Force > LeastForce * violation)
            .OrderByDescending(entry => entry.Force)
            .Select(entry => new Conflict(
                ConflictKind.Link,
                model.NameOfVariable(entry.pull.Variable),
                [.. new[] { entry.pull.Low.Holder, entry.pull.High.Holder }.Order().Select(holder => partition.NameOf(model, holder))],
                violation / entry.Slope));
    }

    /// <summary>The constraints that take part, those of the coupling first.</summary>
    public IEnumerable<Conflict> Constraints()
    {
        double[] forces = Array.ConvertAll(design.Constraints, measure => Math.Abs(measure.Multiplier) * measure.LargestTerm);
        double least = LeastForce * Vectors.Largest(forces);
        return Enumerable.Range(0, forces.Length)
            .Where(index => forces[index] > least)
            .OrderBy(index => model.Constraints[index].Subsystem != BoundModel.NoSubsystem)
            .ThenByDescending(index => design.Constraints[index].RelativeViolation(model.Constraints[index]))
            .Select(index => new Conflict(
                ConflictKind.Constraint, model.NameOfConstraint(index), SubsystemsOf(index), design.Constraints[index].Violation(model.Constraints[index])));
    }

    private string[] SubsystemsOf(int constraint)
    {
        var (row, dependence) = (model.Constraints[constraint], partition.Dependence);
        IEnumerable<int> subsystems = row.Subsystem != BoundModel.NoSubsystem
            ? [row.Subsystem]
            : new GraphWalk(model.Graph).Ends([row.Node], dependence.IsInSubsystem).ToArray().Select(node => dependence.NodeSubsystems[node]).Where(subsystem => subsystem >= 0);
        return [.. subsystems.Distinct().Order().Select(subsystem => model.NameOfSubsystem(subsystem))];
    }
}
