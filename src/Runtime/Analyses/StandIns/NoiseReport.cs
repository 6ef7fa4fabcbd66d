using static System.FormattableString;

namespace AlcLang.Runtime.Analyses.StandIns;


/// <summary>Tells a user which tool held a solve back, and how.</summary>
internal static class NoiseReport
{
    // Noise below this share of an output is the rounding of doubles, which no user can mend.
    private const double RoundingShare = 1e-14;

    /// <summary>A sentence on the output whose noise counts most, or null if that is mere rounding.</summary>
    public static string? Of(StandInSet standIns)
    {
        var worst = standIns.All.Where(standIn => standIn.Centre is not null).MaxBy(standIn => new Accuracy(standIn).LagrangianNoise);
        if (worst is null || new Accuracy(worst) is not { NoisiestOutput: >= 0 and var output } accuracy)
            return null;
        if (accuracy.NoiseOf(output) < RoundingShare * worst.MagnitudeOf(output, worst.Centre!))
            return null;
        var declaration = worst.Site.Analysis.Declaration;
        return Invariant($"The output '{declaration.Outputs[output]}' of '{declaration.Name}' has noise of about {accuracy.NoiseOf(output):0e0}")
            + Reason(worst, output);
    }

    /// <summary>Why a stand-in has no slope at its centre, or null if all have.</summary>
    public static string? FailedDifference(StandInSet standIns) => (
        from standIn in standIns.All
        where standIn.Centre is not null
        from input in Enumerable.Range(0, standIn.Sizes.Length)
        where standIn.LiveOutputs.Any(output => standIn.Centre!.SlopeOf(output, input).Stencil == Stencil.Failed)
        let declaration = standIn.Site.Analysis.Declaration
        select $"{declaration.Describe(standIn.Centre!.Inputs)} has no derivative: it fails on both sides in '{declaration.Inputs[input]}'.")
        .FirstOrDefault();

    private static string Reason(StandIn standIn, int output)
    {
        if (standIn.Resolution.DigitsOf(output) is { IsRounded: true } printed)
            return Invariant($", since it is printed to {printed.Digits} digits.");
        double[] quanta = standIn.Resolution.InputQuanta;
        int coarsest = Enumerable.Range(0, quanta.Length).OrderByDescending(input => quanta[input] / standIn.Sizes[input]).FirstOrDefault(-1);
        return coarsest >= 0 && quanta[coarsest] > 0
            ? Invariant($", and the tool notices '{standIn.Site.Analysis.Declaration.Inputs[coarsest]}' only in steps of up to {quanta[coarsest]:0e0}.")
            : ".";
    }
}
