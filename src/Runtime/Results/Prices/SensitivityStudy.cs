using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Threading;

namespace AlcLang.Runtime.Results.Prices;

/// <summary>
/// How an optimum moves with each param: the slope of its <see cref="Lagrangian"/> as the model is bound to values
/// nearby.
/// </summary>
internal sealed class SensitivityStudy
{
    // Each thread holds a binding of its own. Together they have no more nodes than this, or about a gigabyte.
    private const int MostNodesAtOnce = 10_000_000;

    // An objective within this many tolerances of zero is not known well enough to divide by.
    private const double ZeroInTolerances = 100;

    private readonly SolveResult result;
    private readonly BoundModel model;
    private readonly Lagrangian lagrangian;
    private readonly double objectiveUnit;
    private readonly CancellationToken stop;

    private SensitivityStudy(SolveResult result, Optimum optimum, ToolCalls calls, CancellationToken stop)
    {
        (this.result, this.stop, model, objectiveUnit) = (result, stop, optimum.Model, optimum.Multipliers.ObjectiveUnit);
        lagrangian = new Lagrangian(optimum, new LinearTools(optimum, calls));
    }

    /// <summary>The result with its sensitivities. Only an optimum gets any.</summary>
    /// <param name="result">Of a solve that has just ended.</param>
    /// <param name="formulation">What it solved.</param>
    /// <param name="hosts">Where its tools are.</param>
    /// <param name="threads">How many params are worked on at once.</param>
    /// <param name="stop">Leaves out the params that remain.</param>
    public static SolveResult AddTo(
        SolveResult result, Formulation formulation, HostFactory hosts, int threads, CancellationToken stop)
    {
        if (result.Details is not { Multipliers: { } multipliers, Model: var model, Values: var point })
            return result;
        using var calls = new ToolCalls(formulation, hosts, stop);
        var study = new SensitivityStudy(result, new Optimum(model, point, multipliers), calls, stop);

        // Params take turns at the tools, so that a limit on calls always leaves out the same ones.
        return study.Run(model.HasAnalyses ? 1 : Math.Clamp(MostNodesAtOnce / (model.Graph.Count + 1), 1, threads));
    }

    private SolveResult Run(int threads)
    {
        List<ParamElement> elements = [];
        OrderedDictionary<string, string> leftOut = [];
        foreach (string name in model.DeclaredParams.Keys)
        {
            if (ParamElement.AllOf(model, name) is { } own)
                elements.AddRange(own);
            else
                leftOut[name] = LeftOutException.TooLong(ParamElement.MostOfOneParam).Message;
        }

        var findings = new Finding[elements.Count];
        using var team = new WorkerTeam(threads);
        team.For(findings.Length, (index, _) => findings[index] = Examine(elements[index]), threads);

        foreach (var finding in findings.Where(finding => finding.Reason is not null))
            leftOut[finding.Param.Name] = finding.Reason!;
        var found = findings.Where(finding => finding.Reason is null)
            .OrderByDescending(finding => Math.Abs(finding.Derivative * finding.Param.Value))
            .ThenByDescending(finding => Math.Abs(finding.Derivative))
            .ToList();
        return result with
        {
            Sensitivities = new NamedValues<Sensitivity>(found.ConvertAll(Describe), position => found[position].Param.Name),
            ParamsLeftOut = leftOut,
        };
    }

    private Finding Examine(ParamElement param)
    {
        try
        {
            return new Finding(param, (model.Maximizes ? -1 : 1) * SlopeBy(param), Reason: null);
        }
        catch (LeftOutException refusal)
        {
            return new Finding(param, double.NaN, refusal.Message);
        }
    }

    private double SlopeBy(ParamElement param)
    {
        if (!double.IsFinite(param.Value))
            throw LeftOutException.NotFinite();
        return new SlopeSearch
        {
            Value = param.Value,
            ChangesAt = values => Array.ConvertAll(values, value => ChangeAt(param, value)),
            Rounding = lagrangian.Rounding,
            Magnitude = objectiveUnit,
            Steps = SlopeSteps.ForEquations,
        }.Find() ?? throw LeftOutException.NotSmooth();
    }

    private double ChangeAt(ParamElement param, double value)
    {
        if (stop.IsCancellationRequested)
            throw LeftOutException.Stopped();
        try
        {
            return lagrangian.ChangeIn(param.BindWith(value));
        }
        catch (ModelException failure)
        {
            // Bounds that cross, say, may not do so nearer by.
            return Structures.AreBrokenBy(failure) ? throw LeftOutException.Structural() : double.NaN;
        }
    }

    private Sensitivity Describe(Finding finding)
    {
        var (param, derivative, _) = finding;
        bool isZero = Math.Abs(result.Objective) <= ZeroInTolerances * result.Tolerance * objectiveUnit;
        double elasticity = isZero ? double.NaN : derivative * param.Value / result.Objective;
        string? unit = ResultUnits.OfPrice(model.Units.Objective, param.Unit);
        return new Sensitivity(derivative + 0.0, elasticity + 0.0) { Unit = unit };
    }

    /// <summary>A derivative in the model's own sense, or the reason that there is none.</summary>
    private sealed record Finding(ParamElement Param, double Derivative, string? Reason);
}
