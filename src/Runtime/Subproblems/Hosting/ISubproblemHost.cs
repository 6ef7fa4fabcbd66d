using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>Makes the place where the subproblems of one attempt live.</summary>
internal delegate ISubproblemHost HostFactory(Formulation formulation, WarmStart? start, CancellationToken cancellation);

/// <summary>Wherever the subproblems live. This is all that coordination knows of them.</summary>
internal interface ISubproblemHost : IDisposable
{
    /// <summary>Gives the units that every request after the survey is in. They reach a block with the next of those.</summary>
    void Adopt(SettledScales scales);

    /// <summary>Has each of these blocks answer, in any order or all at once, and add what that cost to its effort.</summary>
    void Ask(Request request, int[] blocks, Effort[] efforts);

    /// <summary>Does the coordinator's own work on each of so many blocks, on any threads that lie idle between rounds.</summary>
    void ShareOut(int blocks, Action<int, int> work)
    {
        for (int block = 0; block < blocks; block++)
            work(block, 0);
    }
}

/// <summary>One scaled unit of each port and of the objective, in the model's units.</summary>
internal sealed record SettledScales(double[] Ports, double Objective);

/// <summary>What one block has cost since the solve began.</summary>
internal record struct Effort(long Solves, long Evaluations, double Seconds);
