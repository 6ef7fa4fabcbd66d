namespace AlcLang;

/// <summary>How far a point is from the first-order conditions of optimality. Each residual is relative to its own terms.</summary>
/// <param name="Feasibility">The largest violation of a constraint.</param>
/// <param name="Stationarity">The largest derivative of the Lagrangian that no bound accounts for.</param>
/// <param name="Complementarity">What the multipliers say could still be gained or lost in the objective.</param>
public readonly record struct KktResiduals(double Feasibility, double Stationarity, double Complementarity)
{
    /// <summary>NaN if any residual is, so that no comparison with a tolerance passes.</summary>
    internal double Largest => Math.Max(Feasibility, Math.Max(Stationarity, Complementarity));
}
