namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>What is asked of one solve.</summary>
/// <param name="Barrier">The barrier parameter at which to end.</param>
/// <param name="Tolerance">A Newton step this short is the last. The error that it leaves is about its square.</param>
/// <param name="Cancellation">Ends the solve early.</param>
/// <param name="Radius">How far the iterate may go from the centre of the quadratic term.</param>
/// <param name="CautiousRows">
/// How many of the first rows have new right-hand sides and estimates that may be met only in part.
/// </param>
internal readonly record struct SolverGoal(
    double Barrier,
    double Tolerance,
    CancellationToken Cancellation,
    double Radius = double.PositiveInfinity,
    int CautiousRows = 0)
{
    /// <summary>Patience against the cost of a solve that fails.</summary>
    public int MostIterations { get; init; } = 600;

    /// <summary>Whether the last, short step may use the factors of the one before. The solve then gives no sensitivities.</summary>
    public bool MayEndOnOldFactors { get; init; }
}
