namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>How the solve of one program ended, from best to worst.</summary>
internal enum SolverOutcome
{
    Converged,

    /// <summary>Rounding or noise stopped progress close to a solution.</summary>
    NearlyConverged,

    /// <summary>The iterate left the radius allowed around the centre of the quadratic term.</summary>
    LeftRadius,

    Stalled,

    Unbounded,

    /// <summary>The violation of the hard rows has a local minimum above zero.</summary>
    Infeasible,

    /// <summary>The functions have no value or no derivatives where the solve must start.</summary>
    Undefined,

    Cancelled,
}
