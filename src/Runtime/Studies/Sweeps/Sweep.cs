using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Results;
using AlcLang.Runtime.Studies.Starts;
using AlcLang.Runtime.Subproblems.Hosting;

namespace AlcLang.Runtime.Studies.Sweeps;

/// <summary>Solves a model at each point of a grid of params.</summary>
/// <param name="study">The study.</param>
/// <param name="axes">In their params' own units.</param>
internal sealed class Sweep(Study study, SweepAxis[] axes)
{
    private readonly SweepGrid grid = new(axes);
    private readonly Lock gate = new();
    private readonly Dictionary<string, string> units = [];
    private readonly Dictionary<int, WarmStart> optima = [];
    private string[] latestVariables = [], latestLets = [];
    private SolveCounts counts;
    private volatile bool isCutShort;
    private int done;

    public SweepResult Run()
    {
        var points = new SweepPoint[grid.Count];
        foreach (int[] level in grid.Levels)
        {
            study.SideBySide(level.Length, study.Threads, (index, threads) =>
            {
                int point = level[index];
                points[point] = Solve(point, NeighbourOf(point) ?? study.Start, threads) with { Set = grid.ValuesAt(point) };
                if (study.Limit is null)
                    study.Report(() => new StudyProgress(++done, grid.Count - done, double.NaN, double.NaN));
            });
        }

        foreach (var axis in axes.Where(axis => axis.Unit is not null))
            units[axis.Name] = axis.Unit!;
        return new SweepResult
        {
            Model = study.Model.Name,
            Axes = axes,
            Points = points,
            IsComplete = !isCutShort,
            Maximizes = study.Model.Maximizes,
            ObjectiveUnit = study.Model.Units.Objective,
            Units = new SortedDictionary<string, string>(units, StringComparer.Ordinal),
            Counts = study.Session.WithCalls(counts),
            Seconds = new SolveSeconds(0, 0, study.Session.Seconds),
        };
    }

    /// <summary>Most sweeps keep their names from point to point, and one list of them then serves all.</summary>
    private static NamedValues<double> Named(double[] values, Func<int, string> nameOf, ref string[] latest)
    {
        string[] names = [.. Enumerable.Range(0, values.Length).Select(nameOf)];
        string[] known = latest;
        string[] kept = latest = names.AsSpan().SequenceEqual(known) ? known : names;
        return new NamedValues<double>(values, index => kept[index]);
    }

    private WarmStart? NeighbourOf(int point)
    {
        lock (gate)
            return grid.NeighboursOf(point).Select(optima.GetValueOrDefault).FirstOrDefault(optimum => optimum is not null);
    }

    private SweepPoint Solve(int point, WarmStart? start, int threads)
    {
        if (study.Limit is { } limit)
        {
            isCutShort = true;
            return new SweepPoint { Status = limit.Status, Message = $"{limit.What} before this point. {limit.Cure}" };
        }

        BoundModel model;
        try
        {
            model = study.Model.Rebind(grid.ValuesAt(point).ToDictionary(param => param.Key, param => new[] { param.Value }));
            Partitioner.Partition(model, study.Coordination);
        }
        catch (ModelException misfit)
        {
            var error = misfit.Diagnostics.First(diagnostic => diagnostic.IsError);
            return new SweepPoint { Status = SolveStatus.EvaluationError, Message = $"The model does not fit these params: {error.Message}." };
        }

        var subject = new Case(study, model, threads);
        var answer = new MultiStart(subject, report: _ => { }).Run(start);
        Record(point, subject, answer);
        return PointOf(subject, answer);
    }

    private void Record(int point, Case subject, Answer answer)
    {
        if (answer.IsCutShort && study.Limit is not null)
            isCutShort = true;
        lock (gate)
        {
            counts = counts.Plus(subject.Counts);
            if (answer.Status == SolveStatus.Optimal)
                optima[point] = answer.Best.Design;
            foreach (var (name, unit) in ResultUnits.Of(subject.Model))
                units[name] = unit;
        }
    }

    private SweepPoint PointOf(Case subject, Answer answer)
    {
        var model = subject.Model;
        var point = new SweepPoint
        {
            Status = answer.Status,
            Message = answer.Message,
            Objective = subject.InOwnSense(answer.Best.Objective),
            Variables = Named(answer.Best.Design.Values, model.NameOfVariable, ref latestVariables),
            Expressions = Named(answer.Best.Expressions, let => model.NameOf(model.Expressions[let].Subsystem, model.Expressions[let].Name), ref latestLets),
        };
        return study.Options.Sensitivities ? point with { Sensitivities = subject.ResultOf(answer).Sensitivities } : point;
    }
}
