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

    /// <summary>The values that it is held to, if it is.</summary>
    public Choices? Choices { get; private init; }

    /// <summary>Its value, but for the remainder that an interior-point method leaves of an active bound of zero.</summary>
    public double Shown { get; private init; } = Value;

    public bool IsDiscrete => Choices is not null;

    /// <summary>In the model's order, but with those that are computed last.</summary>
    public static List<Choice> AllOf(SolveResult result, Authors? authors)
    {
        if (result.Details is not { Model: var model } details)
            return [.. result.Variables.Select(pair => new Choice(pair.Key, pair.Value))];
        List<Choice> all = [.. model.Variables.Select(Of)];

        // A family stays together though only some of its members are computed.
        var computed = all.Where(choice => choice.Author is not null).Select(choice => Print.Family(choice.Name)).ToHashSet();
        return computed.Count == 0 ? all : [.. all.OrderBy(choice => computed.Contains(Print.Family(choice.Name)))];

        Choice Of(Variable variable, int index)
        {
            var (value, bound) = (details.Values[index], Touched(variable, index));
            return new(model.NameOfVariable(index), value, variable.Lower, variable.Upper)
            {
                BoundTouched = bound,
                Shown = bound == 0 && result.Status == SolveStatus.Optimal ? 0 : value,
                Choices = variable.Choices,
                Author = variable.Subsystem == BoundModel.NoSubsystem ? AuthorOf(index) : null,
            };
        }

        // Only an optimum lists its bounds, and those of a whole number are what the search made of them.
        double Touched(Variable variable, int index)
        {
            if (result.Status != SolveStatus.Optimal || variable.Choices is not null)
                return BoundNear(variable, details.Values[index], result.Tolerance);
            if (!result.Bounds.TryGetValue(model.NameOfVariable(index), out var bound))
                return double.NaN;
            return bound.Side == BoundSide.Upper ? variable.Upper : variable.Lower;
        }

        string? AuthorOf(int variable)
        {
            if (authors?.RowOf(variable) is not { } row)
                return null;
            int owner = model.Constraints[row].Subsystem;
            return owner == BoundModel.NoSubsystem ? "coupling" : model.NameOfSubsystem(owner);
        }
    }

    private static double BoundNear(Variable variable, double value, double tolerance)
    {
        return Touches(variable.Lower) ? variable.Lower : Touches(variable.Upper) ? variable.Upper : double.NaN;

        // An interior-point method ends near a bound, not on it.
        bool Touches(double bound) => double.IsFinite(bound) && Math.Abs(value - bound)
            <= Math.Min(10 * tolerance, 1e-3) * Math.Min(variable.Upper - variable.Lower, bound == 0 ? 1 : Math.Abs(bound));
    }
}
