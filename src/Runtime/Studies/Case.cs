using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Results;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Studies;

/// <summary>A model with one set of data, as a study solves it again and again. Its solves share the limit on rounds.</summary>
/// <param name="study">The study.</param>
/// <param name="model">The study's model, or in a sweep that of one point.</param>
/// <param name="threads">Its share of them.</param>
internal sealed class Case(Study study, BoundModel model, int threads)
{
    private readonly SolveOptions options = study.Options;
    private readonly Lock gate = new();

    // Without those of solves from a checkpoint, so that a limit can be spent in instalments.
    private int roundsSpent;
    private bool isCutShort;

    public Study Study => study;

    public BoundModel Model => model;

    public double Tolerance => options.Tolerance;

    /// <summary>The work of all its solves, but for calls, which the session counts.</summary>
    public SolveCounts Counts { get; private set; }

    /// <summary>What has ended its solves, or null.</summary>
    public StudyLimit? Limit => study.Limit ?? (RoundsLeft <= 0 || isCutShort ? StudyLimit.Rounds : null);

    private int? RoundsLeft => options.MaxRounds - roundsSpent;

    /// <summary>Turns an objective as a minimization into the model's own sense, or back.</summary>
    public double InOwnSense(double objective) => (model.Maximizes ? -objective : objective) + 0.0;

    /// <summary>Solves once, even past a limit, so that there is always something to report.</summary>
    public Finding Solve(SolveOrder order) => Solve(order, threads);

    /// <summary>Solves side by side. An order that a limit leaves no room for has no finding.</summary>
    public Finding?[] SolveAll(IReadOnlyList<SolveOrder> orders)
    {
        var findings = new Finding?[orders.Count];
        if (options.MaxRounds is null)
            study.SideBySide(orders.Count, threads, SolveOne);
        else
            Enumerable.Range(0, orders.Count).ToList().ForEach(index => SolveOne(index, threads));
        return findings;

        void SolveOne(int index, int share) => findings[index] = Limit is null ? Solve(orders[index], share) : null;
    }

    /// <summary>The whole result of an answer. Its solve is made again if need be, for which no call is paid twice.</summary>
    public SolveResult ResultOf(Answer answer)
    {
        bool isOptimal = answer.Status == SolveStatus.Optimal, needsSensitivities = isOptimal && options.Sensitivities;
        var result = answer.Best.Result is { } known && !needsSensitivities ? known : Repeat(answer.Best.Order, needsSensitivities);
        return result with
        {
            Status = answer.Status,
            Message = answer.Message,
            Bounds = isOptimal ? result.Bounds : new Dictionary<string, BoundResult>(),
            Links = model.HasChoices ? WithoutChoices(result.Links) : result.Links,
            Search = answer.Search,
            Optima = answer.Optima,
            Counts = Counts with { OuterIterations = result.Counts.OuterIterations },
            Details = result.Details! with { Model = model },
        };
    }

    private SolveOptions Settings(int share) => options with
    {
        Threads = share,
        MaxRounds = RoundsLeft,
        Sensitivities = false,
        Checkpoint = null,
        Resume = null,
        Progress = null,
        CallProgress = null,
    };

    private Finding Solve(SolveOrder order, int share)
    {
        var finding = study.Journal?.Find(model, order);
        if (finding is null)
        {
            finding = Run(order, Settings(share));
            Interlocked.Add(ref roundsSpent, finding.Counts.Rounds);
            study.Journal?.Add(model, finding);
        }

        lock (gate)
        {
            Counts = Counts.Plus(finding.Counts);
            isCutShort |= finding.IsCutShort;
        }

        return finding;
    }

    /// <summary>A variable that is held at one of its values has no price, and its copies cannot differ.</summary>
    private LinkResult[] WithoutChoices(IReadOnlyList<LinkResult> links)
    {
        var held = Enumerable.Range(0, model.Variables.Count).Where(variable => model.Variables[variable].Choices is not null);
        var names = held.Select(model.NameOfVariable).ToHashSet();
        return [.. links.Where(link => !names.Contains(link.Variable))];
    }

    private SolveResult Repeat(SolveOrder order, bool withSensitivities) =>
        Run(order, Settings(threads) with { MaxRounds = null, Sensitivities = withSensitivities }, isRepeat: true).Result!;

    private Finding Run(SolveOrder order, SolveOptions settings, bool isRepeat = false)
    {
        // A solve keeps its own patience with the tools, so it needs analyses of its own.
        var varied = (model.HasAnalyses ? model.Rebind(new Dictionary<string, double[]>()) : model).With(order.Variation);
        using var analyses = model.HasAnalyses ? varied.Analyses : null;
        analyses?.Join(study.Model.Analyses);
        var partition = Partitioner.Partition(varied, study.Coordination);
        var start = order.Start?.Fits(varied, partition) == true ? order.Start : null;
        var (result, outcome) = new SingleSolve(study.Session, settings) { IsRepeat = isRepeat }.Run(varied, partition, start);
        if (outcome.Verdict.Cause == Cause.Calls)
            study.RunOutOfCalls();

        bool isStopped = result.Status is SolveStatus.Limit or SolveStatus.Cancelled;
        return new Finding(
            result.Status,
            result.Message,
            InOwnSense(result.Objective),
            Margin: Tolerance * outcome.Certificate.ObjectiveUnit,
            result.Kkt.Feasibility,
            WarmStartReader.Match(result, varied, partition),
            [.. result.Expressions.Values],
            result.Counts)
        {
            Order = order,
            Result = result,
            IsCutShort = isStopped && (study.Limit is not null || settings.MaxRounds is not null),
            IsBreakdown = outcome.Verdict.IsBreakdown,
        };
    }
}
