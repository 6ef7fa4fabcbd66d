namespace AlcLang.Runtime.Model;

public sealed partial class ModelBuilder
{
    // The elements of an array and the members of a family mostly have one catalogue, which they then share.
    private readonly Dictionary<Declaration, Choices> latestCatalogues = [];

    /// <summary>Begins the values of the next <see cref="ListedVariable"/>.</summary>
    public Catalogue Catalogue() => new(this);

    /// <summary>Adds the current element as a variable that takes whole numbers.</summary>
    public Quantity IntegerVariable(
        double lower = double.NegativeInfinity, double upper = double.PositiveInfinity, double start = 0, double? scale = null)
    {
        double least = IndexSet.IsWhole(lower) ? Math.Round(lower) : Math.Ceiling(lower);
        double most = IndexSet.IsWhole(upper) ? Math.Round(upper) : Math.Floor(upper);
        if (AreBounds(lower, upper) && least > most)
            Errors.NoWholeNumber(lower, upper);

        // Adding 0 turns -0 into 0.
        return HeldTo(Choices.WholeNumbers, Variable(least + 0.0, most + 0.0, start, scale));
    }

    /// <summary>Adds the current element as a variable that takes those values of a catalogue that lie within its bounds.</summary>
    public Quantity ListedVariable(
        Catalogue catalogue,
        double lower = double.NegativeInfinity,
        double upper = double.PositiveInfinity,
        double start = 0,
        double? scale = null)
    {
        foreach (double value in catalogue.Values.Where(value => !double.IsFinite(value)).Take(1))
            Errors.NotANumber("value in the catalogue", value);
        var within = catalogue.Values.Where(value => value >= lower && value <= upper);
        double[] values = [.. within.Select(value => value + 0.0).Distinct().Order()];
        if (AreBounds(lower, upper) && values.Length == 0)
            Errors.EmptyCatalogue(isCutByBounds: catalogue.Values.Count > 0);
        return values is [] ? Variable() : HeldTo(Shared(values), Variable(values[0], values[^1], start, scale));
    }

    private Choices Shared(double[] values)
    {
        if (latestCatalogues.TryGetValue(declaration, out var latest) && latest.Listed!.SequenceEqual(values))
            return latest;
        CountTerms(values.Length);
        return latestCatalogues[declaration] = Choices.Of(values);
    }

    private Quantity HeldTo(Choices choices, Quantity latestVariable)
    {
        model.Variables[^1] = model.Variables[^1] with { Choices = choices };
        return latestVariable;
    }
}
