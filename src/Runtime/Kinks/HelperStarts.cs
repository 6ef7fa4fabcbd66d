using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Kinks;

/// <summary>Starts helpers where their kinks are. The survey reads their scales off those starts, as it does for any variable.</summary>
internal static class HelperStarts
{
    // A share of the kink's value: enough to start inside the helper's constraints, as an interior-point method likes.
    private const double Headroom = 0.01;

    /// <summary>Gives the helpers their starts in the model: on their kinks, or a little above.</summary>
    public static void Declare(BoundModel model, IReadOnlyList<Helper> helpers, bool withHeadroom)
    {
        double[] point = [.. model.Variables.Select(variable => variable.ToExtent().Start)];
        Fill(model, helpers, point, withHeadroom ? Headroom : 0);
        foreach (var (variable, _) in helpers)
            model.Variables[variable] = model.Variables[variable] with { Start = point[variable] };
    }

    /// <summary>Adds the helpers to the values of the written variables, of which NaN means the declared start.</summary>
    public static double[] Complete(BoundModel model, IReadOnlyList<Helper> helpers, double[] values)
    {
        double[] point = [.. model.Variables.Select(variable => variable.ToExtent().Start)];
        foreach (var (index, value) in values.Index().Where(entry => !double.IsNaN(entry.Item)))
            point[index] = Math.Clamp(value, model.Variables[index].Lower, model.Variables[index].Upper);
        Fill(model, helpers, point, headroom: 0);
        return [.. values, .. point[values.Length..]];
    }

    private static void Fill(BoundModel model, IReadOnlyList<Helper> helpers, double[] point, double headroom)
    {
        // An analysis runs only where its subsystem lives, and only once the solve has begun.
        bool[] isDear = model.Graph.NodesReadingCalls();
        var values = new GraphValues(model, point);
        foreach (var (variable, branches) in helpers)
        {
            double largest = branches.Where(branch => !isDear[branch]).Select(values.Of).Append(model.Variables[variable].Lower).Max();
            if (double.IsFinite(largest))
                point[variable] = largest + headroom * Math.Abs(largest);
        }
    }
}
