using AlcLang.Runtime.Verdicts;
using static System.FormattableString;

namespace AlcLang.Runtime.Studies.Branching;

/// <summary>What a search has found so far, and what may be said of that when it ends.</summary>
internal sealed class SearchRecord(Case subject)
{
    private const string Caveat = "The search is exhaustive only if the relaxations are convex.";

    // Parts of the search that no solve could close.
    private readonly List<Node> unsettled = [];
    private Finding? first, conflict, failure, ending;
    private bool isConflictWhole;
    private int undefined;

    public int Solves { get; private set; }

    /// <summary>The best design that has allowed values and meets the constraints.</summary>
    public Finding? Best { get; private set; }

    /// <summary>Whether no further solve could change the answer.</summary>
    public bool IsEnded => ending is not null;

    public void Add(Node node, Finding finding)
    {
        Solves++;
        first ??= finding;
        if (finding.IsBreakdown || (node.IsLeaf && finding.Status == SolveStatus.Unbounded))
            ending ??= finding;
        else if (finding.Status == SolveStatus.Infeasible)
            AddConflict(finding, node.IsLeaf);
        else if (node.IsLeaf)
            AddLeaf(node, finding);
    }

    public void GiveUp(Node node) => unsettled.Add(node);

    public StudyProgress Progress(OpenNodes open) =>
        new(Solves, open.Count, InOwnSense(Best?.Objective), InOwnSense(Math.Min(open.Bound, Best?.Objective ?? double.PositiveInfinity)));

    public Answer Conclude(OpenNodes open, StudyLimit? limit)
    {
        var unreached = open.All.Where(node => node.MayBeat(Best) || Best!.IsCutShort).ToList();
        var doubtful = unsettled.FindAll(node => node.MayBeat(Best));
        double bound = unreached.Concat(doubtful).Select(node => node.Bound).Append(Best?.Objective ?? double.PositiveInfinity).Min();
        var answer = ending is not null ? Ended(ending)
            : unreached.Count > 0 ? CutShort(limit ?? StudyLimit.Rounds, InOwnSense(bound))
            : Finished(doubtful.Count);
        return answer with
        {
            IsFeasible = Best is not null,
            Search = new SearchResult { Solves = Solves, Open = unreached.Count + doubtful.Count, Bound = InOwnSense(bound) },
        };
    }

    private static string Count(int count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    private double InOwnSense(double? objective) => objective is { } known && double.IsFinite(known) ? subject.InOwnSense(known) : double.NaN;

    /// <summary>The conflict to report is that of a whole design if there is one, and the least.</summary>
    private void AddConflict(Finding finding, bool isWhole)
    {
        if (conflict is null || (isWhole == isConflictWhole ? finding.Violation < conflict.Violation : isWhole))
            (conflict, isConflictWhole) = (finding, isWhole);
    }

    private void AddLeaf(Node leaf, Finding finding)
    {
        if (finding.IsFeasible(subject.Tolerance) && Beats(finding, Best))
            Best = finding;
        if (finding.IsOptimal || finding.IsCutShort)
            return;
        failure ??= finding;

        // Where the functions have no value, as 1 / n at 0, there is no design.
        if (finding.Status == SolveStatus.EvaluationError)
            undefined++;
        else
            unsettled.Add(leaf);
    }

    /// <summary>A certified design gives way only to one that is clearly better, or certified too.</summary>
    private static bool Beats(Finding finding, Finding? best) =>
        best is null || finding.Objective < best.Objective - (best.IsOptimal && !finding.IsOptimal ? best.Margin : 0);

    private Answer Ended(Finding finding) => finding.IsBreakdown && Best is not null
        ? new Answer(Best, finding.Status, $"{finding.Message} This is the best whole design so far.")
        : new Answer(finding, finding.Status, finding.Message);

    private Answer CutShort(StudyLimit limit, double bound)
    {
        string reach = double.IsNaN(bound) ? "" : Invariant($", and one as good as {bound:G7} may remain");
        string found = Best is null
            ? "No whole design had been found; these values are those of a relaxation, in which they need not be whole."
            : $"This is the best whole design so far{reach}.";
        return new Answer(Best ?? first!, limit.Status, $"{limit.What} after {Count(Solves, "solve")}. {found} {limit.Cure}") { IsCutShort = true };
    }

    private Answer Finished(int doubtful)
    {
        var shown = Best ?? (doubtful == 0 && conflict is not null ? conflict : failure ?? first!);
        var status = Verdict.OfSearch(shown.Status, isWhole: Best is not null, doubtful);
        string message = status switch
        {
            SolveStatus.Optimal => Invariant($"With its whole numbers and catalogue values held, the design meets the KKT conditions to within {subject.Tolerance:0.###e0}. ")
                + $"Branch and bound found none better in {Count(Solves, "solve")}. {Caveat}",
            SolveStatus.Infeasible when Solves == 1 => shown.Message,
            SolveStatus.Infeasible => $"Branch and bound found no allowed values that meet the constraints, in {Count(Solves, "solve")}. {Caveat} {shown.Message}",
            _ when doubtful == 0 => shown.Message,
            _ => $"{Count(doubtful, "part")} of the search could not be solved, and may hold a better design. "
                + (Best is null ? "No whole design was found. " : "This is the best whole design that was found. ")
                + WhyUnsolved(),
        };
        string skipped = undefined > 0 && status != SolveStatus.EvaluationError ? $" The functions had no value at {Count(undefined, "choice")} of values." : "";
        string between = subject.Model.HasAnalyses && Best is not null ? " Tools were also called at values between the allowed ones." : "";
        return new Answer(shown, status, message + skipped + between);
    }

    private string WhyUnsolved() => unsettled.Exists(node => !node.IsLeaf) || failure is null
        ? "A relaxation has no optimum: give each whole number both bounds."
        : failure.Message;
}
