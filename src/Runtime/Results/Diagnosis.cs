using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;
using static System.FormattableString;

namespace AlcLang.Runtime.Results;

/// <summary>Says how a solve ended, what is at fault, and what to try.</summary>
internal sealed class Diagnosis
{
    private const int MostConflicts = 20;
    private const int MostNamed = 3;

    private readonly Outcome outcome;
    private readonly SolveOptions options;
    private readonly BoundModel model;
    private readonly Certificate certificate;
    private readonly Design design;
    private readonly double[] values;

    public Diagnosis(Outcome outcome, SolveOptions options, double[] values)
    {
        (this.outcome, this.options, this.values) = (outcome, options, values);
        (model, certificate, design) = (outcome.Formulation.Model, outcome.Certificate, outcome.Design);
        Conflicts = outcome.Verdict.Status switch
        {
            SolveStatus.Infeasible => [.. OpenLinks().Take(MostConflicts).Concat(ConstraintsAtFault().Take(MostConflicts))],
            SolveStatus.Unbounded => [.. Runaways().Take(MostConflicts)],
            _ => [],
        };
    }

    public IReadOnlyList<Conflict> Conflicts { get; }

    public string Message => outcome.Verdict.Status switch
    {
        SolveStatus.Optimal => Invariant($"The design meets the KKT conditions of the whole problem to within {options.Tolerance:0.###e0}."),
        SolveStatus.Infeasible => $"No design near this one meets all the constraints. {DescribeConflicts()}Relax one of these or a bound; if a feasible design is known, give starts near it.",
        SolveStatus.Unbounded => $"The objective improves without limit as {Listed(Conflicts.Select(conflict => Invariant($"{conflict.Name} runs to {conflict.Gap:G3}")))}. "
            + "Give it a bound or add the constraint that is missing; if its optimum is really that large, give it a start of that size.",
        SolveStatus.EvaluationError when outcome.Verdict.Cause == Cause.Host => outcome.Verdict.Failure!,
        SolveStatus.EvaluationError => $"{outcome.Verdict.Failure ?? "A function has no value at the point reached."}\n{EvaluationCure}",
        SolveStatus.Cancelled => $"The solve was cancelled; this is the best point so far, {Residual}. Go on from it with --start, or from a checkpoint with --resume.",
        SolveStatus.Limit when outcome.Verdict.Cause == Cause.Calls && double.IsNaN(certificate.Objective) =>
            "The calls ran out before they had confirmed any design. Raise --max-calls.",
        SolveStatus.Limit when outcome.Verdict.Cause == Cause.Calls =>
            "The calls ran out; this is the best design that they confirmed. Raise --max-calls; with --checkpoint and --resume, no call is repeated.",
        SolveStatus.Limit => $"The {(outcome.RanOutOfTime ? "time" : "rounds")} ran out {Residual}. Raise {(outcome.RanOutOfTime ? "--time-limit" : "--max-rounds")}{OrAuto}.",
        _ when outcome.Verdict.Cause == Cause.Noise => $"This is the best design that the tools can resolve, {Residual}. {outcome.Verdict.Failure} "
            + "Have the tool print more digits, converge further or give partials, or loosen --tolerance.",
        _ => $"Progress stopped{InBlock} {Residual}. {StallCure}",
    };

    private string OrAuto => options.Method is SolveMethod.Auto or SolveMethod.AllInOne ? "" : ", or use --method auto";

    private string InBlock => outcome.Verdict.Block is var block and >= 0 && outcome.Formulation.SubsystemOf(block) >= 0 ? $" in {model.Subsystems[block].Name}" : "";

    private string Residual => double.IsNaN(certificate.Proven.Largest)
        ? "at a point that could not be judged"
        : Invariant($"with a KKT residual of {certificate.Proven.Largest:0.0e0} against a tolerance of {options.Tolerance:0.###e0}");

    private string EvaluationCure => outcome.AnalysisBroke
        ? "Mend the analysis and solve again; with --checkpoint and --resume, calls already made are not repeated."
        : "Choose bounds and a start at which it is defined.";

    private string StallCure => certificate.Proven.Largest < 1e-3 ? $"The design is probably close to an optimum: a looser --tolerance accepts it{OrAuto}."
        : $"Give each variable a start of about the right size and bounds that keep the functions defined, and replace any kink at the optimum by constraints{OrAuto}.";

    private static string Listed(IEnumerable<string> items) => string.Join(" and ", items.Take(MostNamed));

    private string DescribeConflicts()
    {
        var links = Conflicts.Where(conflict => conflict.Kind == ConflictKind.Link).Take(MostNamed)
            .Select(link => Invariant($"{Listed(link.Subsystems)} cannot agree on {link.Name}: they stay {link.Gap:G4} apart. "));
        var broken = Conflicts.Where(conflict => conflict is { Kind: ConflictKind.Constraint, Gap: > 0 }).Take(MostNamed)
            .Select(constraint => Invariant($"{constraint.Name} is broken by {constraint.Gap:G4}. "));
        string holding = Listed(Conflicts.Where(conflict => conflict is { Kind: ConflictKind.Constraint, Gap: 0 }).Select(constraint => constraint.Name));
        return string.Concat(links.Concat(broken)) + (holding.Length > 0 ? $"Also in the way: {holding}. " : "");
    }

    /// <summary>For each shared variable whose copies are apart, the two subsystems that are furthest apart.</summary>
    private IEnumerable<Conflict> OpenLinks()
    {
        var partition = outcome.Formulation.Partition;
        var spreads = outcome.Links.Zip(partition.Links)
            .SelectMany(link => new[] { (link.Second.Variable, Holder: link.Second.From, Value: link.First.From), (link.Second.Variable, Holder: link.Second.To, Value: link.First.To) })
            .Where(copy => copy.Holder != partition.Master && outcome.Verdict.Block < 0)
            .GroupBy(copy => copy.Variable, (variable, copies) => (Variable: variable, Low: copies.MinBy(copy => copy.Value), High: copies.MaxBy(copy => copy.Value)))
            .Select(spread => (spread, Share: (spread.High.Value - spread.Low.Value) / design.Variables[spread.Variable].Size))
            .Where(entry => entry.Share > options.Tolerance)
            .OrderByDescending(entry => entry.Share)
            .ToList();
        return spreads.Where(entry => entry.Share > 1e-3 * spreads[0].Share && outcome.CopiesAreSettled).Select(entry => new Conflict(
            ConflictKind.Link,
            model.NameOfVariable(entry.spread.Variable),
            [.. new[] { entry.spread.Low.Holder, entry.spread.High.Holder }.Order().Select(holder => partition.NameOf(model, holder))],
            entry.spread.High.Value - entry.spread.Low.Value));
    }

    /// <summary>The broken constraints, and those whose exploding multipliers show that they hold the design back.</summary>
    private IEnumerable<Conflict> ConstraintsAtFault()
    {
        int culprit = outcome.Verdict.Block < 0 ? BoundModel.NoSubsystem : outcome.Formulation.SubsystemOf(outcome.Verdict.Block);
        var rows = Enumerable.Range(0, model.Constraints.Count)
            .Where(index => outcome.CopiesAreSettled || model.Constraints[index].Subsystem == culprit || options.Method == SolveMethod.AllInOne)
            .Select(index => (
                Index: index,
                Violation: design.Constraints[index].RelativeViolation(model.Constraints[index]),
                Force: Math.Abs(design.Constraints[index].Multiplier) * design.Constraints[index].Size))
            .ToList();
        double strongest = rows.Select(row => row.Force).DefaultIfEmpty().Max(), worst = rows.Select(row => row.Violation).DefaultIfEmpty().Max();
        double broken = Math.Min(options.Tolerance, worst / 2), holding = Math.Max(1e-3 * strongest, outcome.CopiesAreSettled ? 1e2 * certificate.ObjectiveUnit : 0);
        return rows.Where(row => row.Violation > broken || row.Force > holding).OrderByDescending(row => row.Violation).Select(row => new Conflict(
            ConflictKind.Constraint,
            model.NameOfConstraint(row.Index),
            SubsystemsOf(row.Index),
            row.Violation > broken ? design.Constraints[row.Index].Violation(model.Constraints[row.Index]) : 0));
    }

    private string[] SubsystemsOf(int constraint)
    {
        var (row, dependence) = (model.Constraints[constraint], outcome.Formulation.Partition.Dependence);
        IEnumerable<int> subsystems = row.Subsystem != BoundModel.NoSubsystem
            ? [row.Subsystem]
            : new GraphWalk(model.Graph).Ends([row.Node], dependence.IsInSubsystem).ToArray().Select(node => dependence.NodeSubsystems[node]).Where(subsystem => subsystem >= 0);
        return [.. subsystems.Distinct().Order().Select(subsystem => model.NameOfSubsystem(subsystem))];
    }

    private IEnumerable<Conflict> Runaways()
    {
        double[] sizes = Array.ConvertAll(design.Variables, variable => Math.Abs(variable.Value) / variable.Scale);
        double largest = sizes.DefaultIfEmpty().Max();
        return Enumerable.Range(0, sizes.Length).Where(index => sizes[index] >= 1e-3 * largest).OrderByDescending(index => sizes[index]).Select(index => new Conflict(
            ConflictKind.Variable, model.NameOfVariable(index), HoldersOf(index), values[index]));
    }

    private string[] HoldersOf(int variable) => Array.ConvertAll(
        model.Variables[variable].Subsystem is var own and >= 0 ? [own] : outcome.Formulation.Partition.Dependence.Readers[variable].ToArray(),
        subsystem => model.NameOfSubsystem(subsystem));
}
