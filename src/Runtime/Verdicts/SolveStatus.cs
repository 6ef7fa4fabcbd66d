namespace AlcLang;

/// <summary>How a solve ended.</summary>
public enum SolveStatus
{
    /// <summary>The KKT residuals of the undecomposed problem are within tolerance at the reported point.</summary>
    Optimal,

    /// <summary>No design near the reported one meets all the constraints.</summary>
    Infeasible,

    /// <summary>The objective improves without limit.</summary>
    Unbounded,

    /// <summary>The method stopped making progress short of the tolerance.</summary>
    Stalled,

    /// <summary>The rounds or the time ran out.</summary>
    Limit,

    /// <summary>The caller stopped the solve.</summary>
    Cancelled,

    /// <summary>A function or an analysis has no value where one is needed.</summary>
    EvaluationError,
}
