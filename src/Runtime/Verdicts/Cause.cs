using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Decomposition;

namespace AlcLang.Runtime.Verdicts;

/// <summary>Where a verdict comes from.</summary>
internal enum Cause
{
    /// <summary>The outer loop, from the course of the copies.</summary>
    Method,

    /// <summary>One subproblem or the master problem, from its own functions.</summary>
    Subproblem,

    /// <summary>The design has left its scales behind.</summary>
    Runaway,

    /// <summary>A feasibility phase has met the constraints.</summary>
    Feasibility,

    /// <summary>The start is feasible, and better than all that the method found.</summary>
    Start,

    /// <summary>An analysis is too noisy for the tolerance.</summary>
    Noise,

    /// <summary>The way to better designs leads where an analysis fails.</summary>
    Edge,

    /// <summary>The budget of calls is spent.</summary>
    Calls,

    /// <summary>An analysis broke down.</summary>
    Analysis,

    /// <summary>The place where the subproblems live was lost.</summary>
    Host,
}
