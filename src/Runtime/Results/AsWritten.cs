using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Restating;
using AlcLang.Runtime.Results.Prices;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Results;

/// <summary>Translates between a model as it was written, which starts and results speak of, and as it is solved.</summary>
/// <param name="models">The two.</param>
/// <param name="partition">That of the written one. Helpers have no copies, so both have the same links.</param>
internal sealed class AsWritten(Reformulation models, Partition partition)
{
    private readonly FromOrigins? origins = models.Shift is { } shift ? new FromOrigins(shift) : null;

    public WarmStart StartFrom(WarmStart start)
    {
        if (models.HasHelpers)
            start = WithHelpers(start);
        return origins?.Measure(start) ?? start;
    }

    /// <summary>The options for the solvers, whose reports of progress reach the user in the model's own terms.</summary>
    public SolveOptions ForSolvers(SolveOptions options) =>
        origins is not null && options.Progress is { } progress ? options with { Progress = origins.Restoring(progress) } : options;

    public SolveResult ResultOf(Outcome outcome, SolveOptions options)
    {
        if (outcome.Verdict.Status != SolveStatus.Optimal)
            return DesignOf(outcome, options);
        var activity = new Activity(outcome.Certificate.ObjectiveUnit, options.Tolerance);
        var design = LeastMultipliers.Of(models, outcome.Design, activity);
        var multipliers = new Multipliers(models, design, activity);
        var result = DesignOf(outcome with { Design = design }, options);
        return result with
        {
            Bounds = BoundPrices.Of(models.Written, result.Details!.Values, multipliers),
            Details = result.Details with { Multipliers = multipliers },
        };
    }

    private SolveResult DesignOf(Outcome outcome, SolveOptions options)
    {
        double[] values = Arrays.Of(models.Written.Variables.Count, variable => ValueOf(variable, outcome));
        if (!models.IsRestated)
            return ResultBuilder.Build(outcome, values, options);
        outcome = origins?.Restore(outcome) ?? outcome;
        var result = ResultBuilder.Build(WithoutHelpers(outcome), values, options);
        return result with { Objective = result.Objective + models.ObjectiveExcess(outcome.Expressions) };
    }

    private WarmStart WithHelpers(WarmStart start)
    {
        var unknown = Enumerable.Repeat(double.NaN, models.Solved.Constraints.Count - start.Multipliers.Length);
        return start with { Values = models.Complete(start.Values), Multipliers = [.. start.Multipliers, .. unknown] };
    }

    /// <summary>Adding an origin rounds, which must not carry a value past its bound.</summary>
    private double ValueOf(int variable, Outcome outcome)
    {
        var declared = models.Written.Variables[variable];
        var (value, origin) = (outcome.Design.Variables[variable].Value, models.Solved.OriginOf(variable));
        return origin == 0 ? value : Math.Clamp(origin + value, declared.Lower, declared.Upper);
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
