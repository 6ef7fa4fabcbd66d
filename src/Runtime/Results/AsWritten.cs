using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Kinks;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Results;

/// <summary>Translates between a model as it was written, which starts and results speak of, and as it is solved.</summary>
/// <param name="models">The two.</param>
/// <param name="partition">That of the written one. Helpers have no copies, so both have the same links.</param>
internal sealed class AsWritten(Reformulation models, Partition partition)
{
    public WarmStart StartFrom(SolveResult result)
    {
        var start = WarmStartReader.Read(result, models.Written, partition);
        if (!models.HasHelpers)
            return start;
        var unknown = Enumerable.Repeat(double.NaN, models.Solved.Constraints.Count - start.Multipliers.Length);
        return start with { Values = models.Complete(start.Values), Multipliers = [.. start.Multipliers, .. unknown] };
    }

    public SolveResult ResultOf(Outcome outcome, SolveOptions options, double seconds)
    {
        if (!models.HasHelpers)
            return ResultBuilder.Build(outcome, options, seconds);
        var result = ResultBuilder.Build(WithoutHelpers(outcome), options, seconds);
        return result with { Objective = result.Objective + models.ObjectiveExcess(outcome.Expressions) };
    }

    /// <summary>A helper that nothing pushes lies above its kink, so values are taken anew. Prices are the same in both models.</summary>
    private Outcome WithoutHelpers(Outcome outcome)
    {
        var (written, design) = (models.Written, outcome.Design);
        var constraints = design.Constraints[..written.Constraints.Count];
        for (int index = 0; index < constraints.Length; index++)
        {
            if (models.ValueOf(index, outcome.Expressions) is { } value)
                constraints[index] = constraints[index] with { Value = value };
        }

        return outcome with
        {
            Formulation = new Formulation(written, partition, outcome.Formulation.Kind),
            Design = design with { Variables = design.Variables[..written.Variables.Count], Constraints = constraints },
            Expressions = outcome.Expressions[..written.Expressions.Count],
        };
    }
}
