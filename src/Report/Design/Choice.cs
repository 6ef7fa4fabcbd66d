using AlcLang.Report.Markup;
using AlcLang.Report.Teams;
using AlcLang.Runtime.Model;

namespace AlcLang.Report.Design;

/// <summary>One variable of the design. A result that was read from a file knows no bounds, which are then NaN.</summary>
internal sealed record Choice(string Name, double Value, double Lower = double.NaN, double Upper = double.NaN)
{
    /// <summary>The bound that it lies on, or NaN.</summary>
    public double BoundTouched { get; private init; } = double.NaN;

    /// <summary>Who computes it from other variables, if it is shared and somebody does.</summary>
    public string? Author { get; private init; }

    public bool IsDiscrete => false;

    /// <summary>In the model's order, but with those that are computed last.</summary>
    public static List<Choice> AllOf(SolveResult result, Authors? authors)
    {
        if (result.Details is not { Model: var model } details)
            return [.. result.Variables.Select(pair => new Choice(pair.Key, pair.Value))];
        List<Choice> all = [.. model.Variables.Select(Of)];

        // A family stays together though only some of its members are computed.
        var computed = all.Where(choice => choice.Author is not null).Select(choice => Print.Family(choice.Name)).ToHashSet();
        return computed.Count == 0 ? all : [.. all.OrderBy(choice => computed.Contains(Print.Family(choice.Name)))];

        Choice Of(Variable variable, int index) =>
            new(model.NameOfVariable(index), details.Values[index], variable.Lower, variable.Upper)
            {
                BoundTouched = Touched(variable, details.Values[index], result.Tolerance),
                Author = variable.Subsystem == BoundModel.NoSubsystem && authors?.RowOf(index) is { } row ? OwnerOf(row) : null,
            };

        string OwnerOf(int row) =>
            model.Constraints[row].Subsystem is var owner and not BoundModel.NoSubsystem ? model.NameOfSubsystem(owner) : "coupling";
    }

    private static double Touched(Variable variable, double value, double tolerance)
    {
        return Touches(variable.Lower) ? variable.Lower : Touches(variable.Upper) ? variable.Upper : double.NaN;

        // An interior-point method ends near a bound, not on it.
        bool Touches(double bound) => double.IsFinite(bound) && Math.Abs(value - bound)
            <= Math.Min(10 * tolerance, 1e-3) * Math.Min(variable.Upper - variable.Lower, bound == 0 ? 1 : Math.Abs(bound));
    }
}
