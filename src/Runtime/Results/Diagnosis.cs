using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Diagnostics;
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
            SolveStatus.Infeasible => InConflict(new ConflictReading(outcome)),
            SolveStatus.Unbounded => [.. Runaways().Take(MostConflicts)],
            _ => [],
        };
    }

    public IReadOnlyList<Conflict> Conflicts { get; }

    /// <summary>The result's message, with amounts in its units.</summary>
    public string Explain(SolveResult result) => outcome.Verdict.Status switch
    {
        SolveStatus.Optimal => Invariant($"The design meets the KKT conditions of the whole problem to within {options.Tolerance:0.###e0}."),
        SolveStatus.Infeasible => $"No design near this one meets all the constraints. {DescribeConflicts(result)}Relax one of these or a bound; if a feasible design is known, give starts near it.",
        SolveStatus.Unbounded => $"The objective improves without limit as {DescribeRunaways(result)}. "
            + "Give it a bound or add the constraint that is missing; if its optimum is really that large, give it a start of that size.",
        SolveStatus.EvaluationError when outcome.Verdict.Cause == Cause.Host => outcome.Verdict.Failure!,
        SolveStatus.EvaluationError => $"{outcome.Verdict.Failure ?? "A function has no value at the point reached."}\n{EvaluationCure}",
        SolveStatus.Cancelled => $"The solve was cancelled; this is the best point so far, {Residual}. Go on from it with --start, or from a checkpoint with --resume.",
        SolveStatus.Limit when outcome.Verdict.Cause == Cause.Calls && double.IsNaN(certificate.Objective) =>
            "The calls ran out before they had confirmed any design. Raise --max-calls.",
        SolveStatus.Limit when outcome.Verdict.Cause == Cause.Calls =>
            "The calls ran out; this is the best design that they confirmed. Raise --max-calls; with --checkpoint and --resume, no call is repeated.",
        SolveStatus.Limit => $"The {(outcome.RanOutOfTime ? "time" : "rounds")} ran out {Residual}. Raise {(outcome.RanOutOfTime ? "--time-limit" : "--max-rounds")}{OrAuto}.",
        _ when outcome.Verdict.Cause == Cause.Start =>
            "The start meets the constraints, and no better design was found from it. It may be an optimum on a kink or a bound, which cannot be certified.",
        _ when outcome.Verdict.Cause == Cause.Noise => $"This is the best design that the tools can resolve, {Residual}. {outcome.Verdict.Failure} "
            + "Have the tool print more digits, converge further or give partials, or loosen --tolerance.",
        _ when outcome.Verdict.Cause == Cause.Edge => $"Progress stopped {Residual}, since better designs seem to lie where a tool fails or a function has no value. "
            + "Make the tool work there, or state its limit as a bound or a constraint, which the solver can follow.",
        _ => $"Progress stopped{InBlock} {Residual}. {StallCure}",
    };

    private string OrAuto => options.Method is SolveMethod.Auto or SolveMethod.AllInOne ? "" : ", or use --method auto";

    private string InBlock => outcome.Verdict.Block is var block and >= 0 && outcome.Formulation.SubsystemOf(block) >= 0 ? $" in {model.Subsystems[block].Name}" : "";

    private string Residual => certificate.Proven switch
    {
        { Largest: not double.NaN and var largest } => Invariant($"with a KKT residual of {largest:0.0e0} against a tolerance of {options.Tolerance:0.###e0}"),
        { Feasibility: var violation } when violation <= options.Tolerance => "at a design that meets the constraints but could not be shown optimal",
        { Feasibility: not double.NaN and var violation } => Invariant($"with a relative violation of {violation:0.0e0}"),
        _ => "at a point that could not be judged",
    };

    private string EvaluationCure => outcome.AnalysisBroke
        ? "Mend the analysis and solve again; with --checkpoint and --resume, calls already made are not repeated."
        : model.HasAnalyses ? "Choose bounds and a start at which it is defined; if a tool fails everywhere, mend the tool."
        : "Choose bounds and a start at which it is defined.";

    private string StallCure => certificate.Proven.Largest < 1e-3 ? $"The design is probably close to an optimum: a looser --tolerance accepts it{OrAuto}."
        : $"Give each variable a start of about the right size and bounds that keep the functions defined, and replace any kink at the optimum by constraints{OrAnother}.";

    private string OrAnother => options.Method == SolveMethod.Auto ? ", or see whether --method all-in-one gets further" : OrAuto;

    private static Conflict[] InConflict(ConflictReading reading) => [.. reading.Links().Take(MostConflicts), .. reading.Constraints().Take(MostConflicts)];

    private static string Listed(IEnumerable<string> items) => string.Join(" and ", items.Take(MostNamed));

    private string DescribeRunaways(SolveResult result) =>
        Listed(Conflicts.Select(conflict => $"{conflict.Name} runs to {Numeral.Of(conflict.Gap, 3)}".In(result.UnitOf(conflict))));

    private string DescribeConflicts(SolveResult result)
    {
        string Gap(Conflict conflict) => Numeral.Of(conflict.Gap, 4).In(result.UnitOf(conflict));

        var links = Conflicts.Where(conflict => conflict.Kind == ConflictKind.Link).Take(MostNamed)
            .Select(link => $"{Listed(link.Subsystems)} cannot agree on {link.Name}: their copies would have to differ by about {Gap(link)}. ");
        var broken = Conflicts.Where(conflict => conflict is { Kind: ConflictKind.Constraint, Gap: > 0 }).Take(MostNamed)
            .Select(constraint => $"{constraint.Name} is broken by {Gap(constraint)}. ");
        string holding = Listed(Conflicts.Where(conflict => conflict is { Kind: ConflictKind.Constraint, Gap: 0 }).Select(constraint => constraint.Name));
        return string.Concat(links.Concat(broken)) + (holding.Length > 0 ? $"Also in the way: {holding}. " : "");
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
