using System.Diagnostics;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Threading;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>Subproblems on the threads of this process. Each is built when it is first asked for.</summary>
internal sealed class LocalHost : ISubproblemHost
{
    // Below this much work, waking a thread costs more than it saves.
    private const double SecondsWorthSharing = 2e-4;

    // The guess for a block that has not been timed yet.
    private const double SecondsPerVariable = 2e-6;

    // This many blocks are worth sharing however small they are.
    private const int ManyBlocks = 64;

    private readonly Formulation formulation;
    private readonly WarmStart? start;
    private readonly CancellationToken cancellation;
    private readonly LocalProblem?[] problems;
    private readonly ProgramFactory factory;
    private readonly WorkerTeam team;
    private readonly Action<int, int> answer, answerRun;
    private readonly int solvingThreads;
    private readonly int[] largestFirst = new int[ManyBlocks];
    private SettledScales? scales;

    // The blocks that were last solved in lanes, and their runs as far as those have been sorted.
    private int[] sortedBlocks = [];
    private LaneRun?[] runs = [];

    private long stoppedAt;
    private (Request Request, int[] Blocks, Effort[] Efforts) current;

    public LocalHost(Formulation formulation, WarmStart? start, int threads, CancellationToken cancellation)
    {
        (this.formulation, this.start, this.cancellation) = (formulation, start, cancellation);
        problems = new LocalProblem?[formulation.Blocks.Length];
        solvingThreads = threads;

        // A block that waits for its tools needs a thread, and no core.
        threads = Math.Clamp(formulation.CallsTools ? Math.Max(threads, formulation.Model.Analyses.Meter.Jobs) : threads, 1, Math.Max(1, problems.Length));
        factory = new ProgramFactory(formulation, threads);
        team = new WorkerTeam(threads);
        answer = (position, thread) => Answer(current.Blocks[position], thread);
        answerRun = AnswerRun;
    }

    public static TimeSpan UsualGrace => TimeSpan.FromSeconds(1);

    /// <summary>How long after a stop subproblems are still set up and tested. That is enough for all but a vast model.</summary>
    public TimeSpan Grace { get; init; } = UsualGrace;

    public void Adopt(SettledScales scales) => this.scales = scales;

    public void Ask(Request request, int[] blocks, Effort[] efforts)
    {
        if (request is LetRequest lets)
        {
            EvaluateLets(lets, blocks);
            return;
        }

        if (request is CallRequest calls)
        {
            calls.CallHere();
            return;
        }

        current = (request, blocks, efforts);
        if (request is TrialRequest or ImproveRequest)
            team.For(blocks.Length, answer, int.MaxValue);
        else if (factory.UsesLanes && request is SolveRequest { Settings.IsInLockstep: false })
            AskInLanes(blocks, efforts);
        else if (request is RevertRequest && AreSorted(blocks))
            team.For(runs.Length, answerRun, solvingThreads);
        else
            AskOneByOne(blocks, efforts);
    }

    public void ShareOut(int blocks, Action<int, int> work) => team.For(blocks, work, solvingThreads);

    public void Dispose() => team.Dispose();

    // A let that no objective or constraint reads is on no tape.
    private void EvaluateLets(LetRequest request, int[] blocks)
    {
        var values = new GraphValues(formulation.Model, request.Point);
        foreach (int block in blocks)
        {
            foreach (int let in formulation.ExpressionsOf(block))
                request.Reply[let] = values.Of(formulation.Model.Expressions[let].Node);
        }
    }

    private bool IsWorthSharing(int[] blocks, Effort[] efforts)
    {
        if (blocks.Length > ManyBlocks)
            return true;
        double seconds = 0;
        foreach (int block in blocks)
        {
            var (solves, _, spent) = efforts[block];
            seconds += solves > 1 ? spent / solves : formulation.Blocks[block].Variables.Length * SecondsPerVariable;
        }

        return seconds > SecondsWorthSharing;
    }

    private bool HasGraceRunOut()
    {
        if (!cancellation.IsCancellationRequested)
            return false;
        Interlocked.CompareExchange(ref stoppedAt, Stopwatch.GetTimestamp(), comparand: 0);
        return Stopwatch.GetElapsedTime(Interlocked.Read(ref stoppedAt)) >= Grace;
    }

    private LocalProblem ProblemOf(int block, int thread) =>
        problems[block] ??= new LocalProblem(formulation, block, factory.Build(block, thread), extents: null, start);

    private void AskOneByOne(int[] blocks, Effort[] efforts)
    {
        if (blocks.Length <= ManyBlocks)
            current.Blocks = LargestFirst(blocks);
        team.For(blocks.Length, answer, IsWorthSharing(blocks, efforts) ? solvingThreads : 1);
    }

    /// <summary>The threads end more nearly together if the small blocks come last.</summary>
    private int[] LargestFirst(int[] blocks)
    {
        for (int count = 0; count < blocks.Length; count++)
        {
            int place = count, size = formulation.Blocks[blocks[count]].Size;
            for (; place > 0 && formulation.Blocks[largestFirst[place - 1]].Size < size; place--)
                largestFirst[place] = largestFirst[place - 1];
            largestFirst[place] = blocks[count];
        }

        return largestFirst;
    }

    private bool AreSorted(int[] blocks) => blocks.AsSpan().SequenceEqual(sortedBlocks);

    private void AskInLanes(int[] blocks, Effort[] efforts)
    {
        // A worker of a cluster may be asked for other blocks than before.
        if (!AreSorted(blocks))
            (sortedBlocks, runs) = (blocks, new LaneRun?[(blocks.Length + LaneRun.Length - 1) / LaneRun.Length]);
        team.For(runs.Length, answerRun, IsWorthSharing(blocks, efforts) ? solvingThreads : 1);
    }

    private void AnswerRun(int number, int thread)
    {
        int first = number * LaneRun.Length;
        var blocks = current.Blocks.AsSpan(first, Math.Min(LaneRun.Length, current.Blocks.Length - first));
        if (current.Request is SolveRequest && !cancellation.IsCancellationRequested)
            runs[number] ??= Sort(blocks, thread);

        foreach (var group in runs[number]?.Groups ?? [])
        {
            if (current.Request is SolveRequest solve)
                group.Answer(solve, thread, current.Efforts, cancellation);
            else
                group.Store.Revert();
        }

        foreach (int block in runs[number]?.Loners ?? blocks)
            Answer(block, thread);
    }

    private LaneRun Sort(ReadOnlySpan<int> blocks, int thread)
    {
        List<LocalProblem> waiting = new(blocks.Length);
        foreach (int block in blocks)
            waiting.Add(ProblemOf(block, thread));
        return LaneRun.Of(waiting, alike => new LaneGroup(alike, (SolveRequest)current.Request, scales!, thread, current.Efforts));
    }

    private void Answer(int block, int thread)
    {
        var (request, _, efforts) = current;
        bool mayBeDropped = request is JudgeRequest || problems[block] is not { HasBegun: true };
        if (mayBeDropped && !formulation.CallsTools && HasGraceRunOut())
            throw new OperationCanceledException(cancellation);
        var problem = ProblemOf(block, thread);
        long began = Stopwatch.GetTimestamp();
        problem.Answer(request, scales, thread, ref efforts[block], cancellation);
        efforts[block].Seconds += Stopwatch.GetElapsedTime(began).TotalSeconds;
    }
}
