using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Inquiries;

/// <summary>The declared start, exactly, as a design to report. It needs values alone, so it may lie on a kink or a bound.</summary>
internal static class StartingDesign
{
    /// <summary>The start, if it is feasible and its objective is below <paramref name="toBeat"/>; otherwise null.</summary>
    public static Conclusion? Measure(BoundModel model, double toBeat = double.PositiveInfinity)
    {
        var values = GraphValues.AtStart(model);
        double objective = values.Objective();
        if (!(objective < toBeat))
            return null;
        var rows = new ConstraintMeasure[model.Constraints.Count];
        for (int index = 0; index < rows.Length; index++)
        {
            var row = model.Constraints[index];
            rows[index] = new ConstraintMeasure(values.Of(row.Node), Size: 0, Multiplier: double.NaN, LargestTerm: 0);
            if (rows[index].Violation(row) != 0)
                return null;
        }

        var certificate = new Certificate(objective, Math.Abs(objective), new KktResiduals(0, double.NaN, double.NaN));
        var unjudged = Unjudged(model);
        return new Conclusion(Verdict.AtStart.Of(certificate), unjudged.Design with { Constraints = rows }, []);
    }

    public static Conclusion Unjudged(BoundModel model) =>
        new(Verdict.Stalled, Design.Unmeasured(model, variable => model.Variables[variable].Start, links: 0), []);
}
