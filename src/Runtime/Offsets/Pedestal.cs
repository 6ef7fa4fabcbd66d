using AlcLang.Runtime.Model;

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
    public static double Of(BoundModel model, Expansion expansion, Reach[] reaches)
    {
        double largestOffset = reaches.Where(reach => reach.IsOffset).Max(reach => Math.Abs(reach.Start) / reach.Move);
        double swing = model.Variables
            .Select((variable, index) => expansion.Objective[variable.Node].ChangeBy(reaches[index].Move))
            .Where(double.IsFinite)
            .Sum();
        return (model.Maximizes ? -1 : 1) * ResolvedShare * largestOffset * swing;
    }
}
