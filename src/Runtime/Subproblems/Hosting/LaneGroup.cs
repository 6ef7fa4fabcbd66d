using System.Diagnostics;
using AlcLang.Runtime.Numerics.Families;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>Subproblems of one shape that are solved together, one in each lane. Their programs stay there between rounds.</summary>
internal sealed class LaneGroup
{
    private readonly SharedLanes shared;
    private readonly LaneStore store;
    private readonly Member[] members;

    /// <summary>Moves the problems here, from wherever their programs are.</summary>
    public LaneGroup(List<LocalProblem> problems, SolveRequest request, SettledScales scales, int thread, Effort[] efforts)
    {
        shared = problems[0].Functions.Lanes!;
        store = shared.NewStore();
        members = new Member[problems.Count];
        for (int lane = 0; lane < members.Length; lane++)
        {
            long began = Stopwatch.GetTimestamp();
            var problem = problems[lane];
            var (block, functions) = (problem.Block, problem.Functions);
            problem.Join(this, lane, request, scales, thread, ref efforts[problem.Index]);
            members[lane] = new Member(
                problem, functions.Numbers, problem.LargestSwing, problem.Index, block.FirstPort, block.FirstStiffness, functions.OwnObjective);
            efforts[problem.Index].Seconds += Stopwatch.GetElapsedTime(began).TotalSeconds;
        }
    }

    public ref readonly LaneStore Store => ref store;

    public void Answer(SolveRequest request, int thread, Effort[] efforts, CancellationToken cancellation)
    {
        if (request.Settings.Memory == Memory.Keep)
            store.Keep();
        else if (request.Settings.Memory == Memory.Revert)
            store.Revert();

        if (cancellation.IsCancellationRequested)
        {
            foreach (var member in members)
                request.Reply.Blocks[member.Index] = request.Reply.Blocks[member.Index] with { Outcome = SolverOutcome.Cancelled };
            return;
        }

        long began = Stopwatch.GetTimestamp();
        Solve(request, thread, efforts, cancellation);
        double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds / members.Length;
        foreach (ref readonly var member in members.AsSpan())
            efforts[member.Index].Seconds += seconds;
    }

    private void Solve(SolveRequest request, int thread, Effort[] efforts, CancellationToken cancellation)
    {
        var settings = request.Settings;
        Span<double> shares = stackalloc double[members.Length];
        for (int lane = 0; lane < members.Length; lane++)
            shares[lane] = request.ShareOfUnit(members[lane].FirstPort, shared.Ports, members[lane].Swing);
        var lanes = shared.SolverFor(thread);
        var goal = settings.GoalFor(shared.Ports, CancellationToken.None);
        Pose(lanes, request, shares);
        lanes.Resume(goal);
        for (int lane = 0; lane < members.Length; lane++)
        {
            if (!MayResume(lane, settings, shares[lane]))
                members[lane].Problem.BeginInLane(lanes, request, thread, ref efforts[members[lane].Index]);
        }

        lanes.Solve(goal, store);
        for (int lane = 0; lane < members.Length; lane++)
        {
            ref var effort = ref efforts[members[lane].Index];
            effort.Solves++;
            effort.Evaluations += lanes.Evaluations(lane);
            if (lanes.HasSolved(lane))
                Reply(lanes, lane, request, shares[lane]);
            else
                members[lane].Problem.SolveAlone(request, thread, ref effort, cancellation);
        }
    }

    /// <summary>Whether nothing but its ports and the barrier parameter have changed since a lane's last solve.</summary>
    private bool MayResume(int lane, in SolveSettings settings, double share) =>
        settings is { RowSoftness: 0, SeeksFeasibility: false } && store.HasIterate(lane, share * settings.ObjectiveScale);

    private void Pose(LaneSolver lanes, SolveRequest request, ReadOnlySpan<double> shares)
    {
        for (int lane = 0; lane < members.Length; lane++)
            lanes.Admit(lane, members[lane].Numbers);
        lanes.Load(store);
        for (int lane = 0; lane < members.Length; lane++)
        {
            for (int row = 0; row < shared.Ports; row++)
                lanes.Pose(lane, row, request.RowOf(members[lane].FirstPort + row, shares[lane]));
        }
    }

    private void Reply(LaneSolver lanes, int lane, SolveRequest request, double share)
    {
        ref readonly var member = ref members[lane];
        var reply = request.Reply;
        var (merit, logarithms, taken) = lanes.SolutionOf(lane);
        double objective = request.Settings.SeeksFeasibility ? lanes.SoftViolationOf(lane) : lanes.ValueOf(member.OwnObjective, lane);
        reply.Blocks[member.Index] = new BlockSolution(SolverOutcome.Converged, objective, share * merit, share * logarithms, taken);
        reply.Failures[member.Index] = null;

        var multipliers = reply.Multipliers.AsSpan(member.FirstPort, shared.Ports);
        var drift = reply.Drift.AsSpan(member.FirstPort, shared.Ports);
        var stiffness = reply.Stiffness.AsSpan(member.FirstStiffness, shared.Ports * shared.Ports);
        lanes.ReadPorts(lane, reply.Values.AsSpan(member.FirstPort, shared.Ports), multipliers);
        lanes.ReadSensitivities(lane, stiffness, drift);
        if (share < 1)
        {
            Vectors.Scale(multipliers, share);
            Vectors.Scale(drift, share);
            Vectors.Scale(stiffness, share);
        }
    }

    /// <summary>All that a plain round needs of a problem. Its own objects lie apart, and would each be a miss of the cache.</summary>
    private readonly record struct Member(
        LocalProblem Problem, double[] Numbers, double Swing, int Index, int FirstPort, int FirstStiffness, int OwnObjective);
}
