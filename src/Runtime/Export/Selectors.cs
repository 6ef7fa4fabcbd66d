using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Export;

/// <summary>
/// The .nl format has whole numbers and no catalogues. So each value of a catalogue gets a selector that is 0 or 1:
/// the selectors add up to 1, and the variable is the sum of the values that they select.
/// </summary>
internal static class Selectors
{
    /// <summary>A model without catalogues, which has the same designs.</summary>
    public static BoundModel InPlaceOfCatalogues(BoundModel written)
    {
        if (!written.HasChoices)
            return written;
        var model = written.Copy();
        foreach (var (index, variable) in written.Variables.Index())
        {
            if (variable.Choices?.Listed is not { } values)
                continue;
            model.Variables[index] = variable with { Choices = null };
            double start = variable.Choices.Nearest(variable.Start);
            int[] selectors = [.. values.Select((value, place) => AddSelector(model, variable, place + 1, isOn: value == start))];
            AddRow(model, variable, "#one", model.Graph.AddSum(selectors, [.. values.Select(_ => 1.0)], constant: -1));
            AddRow(model, variable, "#value", model.Graph.AddSum([.. selectors, variable.Node], [.. values, -1], constant: 0));
        }

        return model;
    }

    // No name of a model has '#' after a variable's.
    private static ElementName NameFor(Variable variable, string suffix, params int[] indices) =>
        new(variable.Name.Declaration with { Name = variable.Name + suffix }, indices);

    private static int AddSelector(BoundModel model, Variable variable, int number, bool isOn)
    {
        int node = model.Graph.AddVariable(model.Variables.Count);
        model.Variables.Add(new Variable(NameFor(variable, "#is", number), variable.Subsystem, node, 0, 1, isOn ? 1 : 0, double.NaN)
        {
            Choices = Choices.WholeNumbers,
        });
        return node;
    }

    private static void AddRow(BoundModel model, Variable variable, string suffix, int node) =>
        model.Constraints.Add(new Constraint(NameFor(variable, suffix), variable.Subsystem, node, 0, 0));
}
