using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Offsets;

/// <summary>
/// The constant that a shifted objective gets in place of its own. An objective is judged by its size, and one that
/// comes to zero so finely that the last digit of an offset variable would stall the solve. This keeps it from zero.
/// </summary>
internal static class Pedestal
{
    // Ten times the last digit of a number, over the default tolerance.
    private const double ResolvedShare = 10 * 2.2e-16 / 1e-6;

    /// <summary>In the model's own sense.</summary>
    public static double Of(BoundModel model, Expansion expansion, Reach[] reaches, double firstObjective)
    {
        // An offset variable that was not recognized swings by its whole size, which must not loosen the tolerance.
        double allSwings = model.Variables.Zip(reaches, (variable, reach) => expansion.Objective[variable.Node].ChangeBy(reach.Move)).Where(double.IsFinite).Sum();
        double commonSwing = Math.Min(allSwings, Math.Abs(firstObjective));
        double largest = model.Variables.Zip(reaches, ChangeByWholeStart).Max();
        return (model.Maximizes ? -1 : 1) * ResolvedShare * largest;

        // A variable moves the objective itself, or through the constraints as the others do.
        double ChangeByWholeStart(Variable variable, Reach reach)
        {
            double own = expansion.Objective[variable.Node].LeadingChangeBy(reach.Move);
            double swing = Vectors.Larger(double.IsFinite(own) ? own : 0, commonSwing);
            return reach.IsOffset ? swing * Math.Abs(reach.Start) / reach.Move : 0;
        }
    }
}
