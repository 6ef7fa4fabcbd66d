using AlcLang.Runtime.Model;
using AlcLang.Runtime.Studies.Branching;
using AlcLang.Runtime.Subproblems.Hosting;
using static System.FormattableString;

namespace AlcLang.Runtime.Studies.Starts;

/// <summary>Solves a model from its own start and from others, each with its own search if it has whole numbers.</summary>
/// <param name="subject">The model.</param>
/// <param name="report">Hears of the progress.</param>
internal sealed class MultiStart(Case subject, Action<Func<StudyProgress>> report)
{
    // Starts for each thread in one go: enough to even out their times, while their results are all held at once.
    private const int StartsPerThread = 4;

    private readonly DistinctOptima optima = new(subject);
    private Answer? best;
    private double leastFeasible = double.PositiveInfinity;
    private int done, failed;

    private int? Starts => subject.Study.Options.Starts;

    public Answer Run(WarmStart? start)
    {
        var own = new SolveOrder(Variation.None, start);
        if (Starts is not { } starts)
            return SolveAlone(own, report);

        // With tools the first goes ahead, so that one that is broken is not tried from every start.
        var others = StartSampler.Sample(subject.Model, starts - 1, subject.Study.Options.Seed);
        List<SolveOrder> orders = [own, .. others.Select(values => new SolveOrder(new Variation(values, []), null))];
        bool goesAhead = subject.Model.HasAnalyses || subject.Model.HasChoices || subject.Limit is not null;
        if (goesAhead)
            Add(SolveAlone(own, _ => { }));
        if (best is { Best.IsBreakdown: true })
            return best;

        foreach (var batch in orders.Skip(goesAhead ? 1 : 0).Chunk(subject.Model.HasChoices ? 1 : StartsPerThread * subject.Study.Threads))
        {
            if (subject.Limit is null)
                SolveAll(batch).ForEach(Add);
        }

        return Conclude(best ?? SolveAlone(own, _ => { }), starts);
    }

    private static int Rank(Answer answer) => answer switch
    {
        { Status: SolveStatus.Unbounded } => 0,
        { Status: SolveStatus.Optimal } => 1,
        { IsFeasible: true } => 2,
        { Status: SolveStatus.Infeasible } => 3,
        _ => 4,
    };

    private static (int Rank, double Measure) Merit(Answer answer) => answer switch
    {
        { IsFeasible: true } => (Rank(answer), answer.Best.Objective),
        _ => (Rank(answer), double.IsNaN(answer.Best.Violation) ? double.PositiveInfinity : answer.Best.Violation),
    };

    private Answer SolveAlone(SolveOrder order, Action<Func<StudyProgress>> listener) => subject.Model.HasChoices
        ? new BranchAndBound(subject, order, listener).Run()
        : Answer.Of(subject.Solve(order), subject.Tolerance);

    private List<Answer> SolveAll(SolveOrder[] orders) => subject.Model.HasChoices
        ? [.. orders.Select(order => SolveAlone(order, _ => { }))]
        : [.. subject.SolveAll(orders).OfType<Finding>().Select(finding => Answer.Of(finding, subject.Tolerance))];

    private void Add(Answer answer)
    {
        if (best is null || Merit(answer).CompareTo(Merit(best)) < 0)
            best = answer;
        if (answer.IsFeasible)
            leastFeasible = Math.Min(leastFeasible, answer.Best.Objective);
        if (answer.Status == SolveStatus.Optimal)
            optima.Add(answer.Best);
        else if (!answer.IsCutShort)
            failed++;
        done += answer.IsCutShort ? 0 : 1;
        report(() => new StudyProgress(done, Starts!.Value - done, best.IsFeasible ? subject.InOwnSense(best.Best.Objective) : double.NaN, double.NaN));
    }

    private Answer Conclude(Answer answer, int starts)
    {
        answer = answer with { Optima = optima.BestFirst() };
        if (done < starts && answer.Status != SolveStatus.Unbounded)
        {
            var limit = subject.Limit ?? (answer.Search is null ? StudyLimit.Rounds : StudyLimit.Solves);
            string shown = answer.Status == SolveStatus.Optimal ? "best optimum" : answer.IsFeasible ? "best design" : "nearest to a feasible design";
            string message = Invariant($"{limit.What} after {done} of {starts} starts. This is the {shown} so far. {limit.Cure}");
            return answer with { Status = limit.Status, Message = message, IsCutShort = true };
        }

        return starts == 1 ? answer : answer with { Message = $"{answer.Message} {Summary(answer, starts)}" };
    }

    private string Summary(Answer answer, int starts)
    {
        if (answer.Status != SolveStatus.Optimal)
            return optima.Count == 0 ? Invariant($"None of the {starts} starts found an optimum.") : "Other starts found local optima.";
        string found = optima.Count == 1 ? "one optimum" : Invariant($"{optima.Count} distinct optima, of which this is the best");
        string without = failed == 0 ? "" : Invariant($", and {failed} of them found none");
        bool isBeaten = leastFeasible < answer.Best.Objective - DistinctOptima.SameObjective * subject.Model.Variables.Count * answer.Best.Margin;
        return Invariant($"The {starts} starts found {found}{without}. ") + (isBeaten
            ? Invariant($"One met the constraints at an objective of {subject.InOwnSense(leastFeasible):G7}, which could not be certified.")
            : "A better one may lie elsewhere.");
    }
}
