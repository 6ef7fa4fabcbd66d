using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Offsets;
using AlcLang.Runtime.Subproblems.Hosting;

namespace AlcLang.Runtime.Results;

/// <summary>Translates to and from a model whose variables are measured from origins. Gaps and prices are the same in both.</summary>
internal sealed class FromOrigins(Shift shift)
{
    public WarmStart Measure(WarmStart start) =>
        start with { Values = [.. start.Values.Select((value, variable) => value - shift.Model.OriginOf(variable))] };

    public IProgress<Iteration> Restoring(IProgress<Iteration> progress) => new Relay(iteration => progress.Report(Restore(iteration)));

    /// <summary>Restores all but the design's variables and objective, by whose sizes a failure is still to be diagnosed.</summary>
    public Outcome Restore(Outcome outcome)
    {
        var model = shift.Model;
        var rows = outcome.Design.Constraints.Select((row, index) => row with { Value = row.Value + shift.RowOffsets[index] });
        return outcome with
        {
            Design = outcome.Design with { Constraints = [.. rows] },
            Expressions = [.. outcome.Expressions.Select((value, let) => value + model.OffsetOf(model.Expressions[let].Node))],
            History = [.. outcome.History.Select(Restore)],
            Copies = [.. outcome.Copies.Select(Restore)],
        };
    }

    private Iteration Restore(Iteration iteration) => iteration with { Objective = iteration.Objective + shift.ObjectiveOffset };

    private CopyTrace Restore(CopyTrace trace) =>
        trace with { Values = trace.Values.ConvertAll(value => value + shift.Model.OriginOf(trace.Variable)) };

    // Progress<T> would report later, and on another thread.
    private sealed class Relay(Action<Iteration> report) : IProgress<Iteration>
    {
        public void Report(Iteration value) => report(value);
    }
}
