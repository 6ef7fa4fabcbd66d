using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Inquiries;

/// <summary>The declared start, exactly, as a design to report. It needs values alone, so it may lie on a kink or a bound.</summary>
internal static class StartingDesign
{
    /// <summary>The start, if it is feasible and its objective is below <paramref name="toBeat"/>; otherwise null.</summary>
    public static Conclusion? Measure(BoundModel model, double toBeat = double.PositiveInfinity)
    {
        var values = GraphValues.AtStart(model);

        // Most starts fail at one of the first rows, which spares evaluating the whole model.
        foreach (var row in model.Constraints)
        {
            if (MeasureOf(row).Violation(row) != 0)
                return null;
        }

        double objective = values.Objective();
        if (!(objective < toBeat))
            return null;
        var rows = Arrays.Of(model.Constraints.Count, index => MeasureOf(model.Constraints[index]));
        var certificate = new Certificate(objective, Math.Abs(objective), new KktResiduals(0, double.NaN, double.NaN));
        var unjudged = Unjudged(model);
        return new Conclusion(Verdict.AtStart.Of(certificate), unjudged.Design with { Constraints = rows }, []);

        ConstraintMeasure MeasureOf(Constraint row) => new(values.Of(row.Node), Size: 0, Multiplier: double.NaN, LargestTerm: 0);
    }

    public static Conclusion Unjudged(BoundModel model) =>
        new(Verdict.Stalled, Design.Unmeasured(model, variable => model.Variables[variable].Start, links: 0), []);
}
