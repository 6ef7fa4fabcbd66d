using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Results;

/// <summary>The structure behind a result, and the course of the solve, for reports.</summary>
/// <param name="Model">The problem that was solved.</param>
/// <param name="Partition">Its copies and links.</param>
/// <param name="Values">The reported value of each of the model's variables.</param>
/// <param name="Work">For each subsystem, what it cost.</param>
/// <param name="Copies">The course of the copies. A large model has only a sample of its variables and holders here.</param>
internal sealed record SolveDetails(
    BoundModel Model, Partition Partition, double[] Values, IReadOnlyList<SubsystemWork> Work, IReadOnlyList<CopyTrace> Copies);

internal readonly record struct SubsystemWork(double Seconds, long Solves, long Evaluations, long ExternCalls);

/// <summary>The value of one copy at the end of each outer iteration. The last value belongs to the last iteration.</summary>
internal sealed record CopyTrace(int Variable, int Subproblem, List<double> Values);
