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
        double largestOffset = reaches.Where(reach => reach.IsOffset).Max(reach => Math.Abs(reach.Start) / reach.Move);

        // An offset variable that was not recognized swings by its whole size, which must not loosen the tolerance.
        double swing = Math.Min(SwingOf(_ => true), Vectors.Larger(SwingOf(reach => reach.IsOffset), Math.Abs(firstObjective)));
        return (model.Maximizes ? -1 : 1) * ResolvedShare * largestOffset * swing;

        double SwingOf(Func<Reach, bool> counts) => model.Variables.Zip(reaches)
            .Where(pair => counts(pair.Second))
            .Select(pair => expansion.Objective[pair.First.Node].ChangeBy(pair.Second.Move))
            .Where(double.IsFinite)
            .Sum();
    }
}
