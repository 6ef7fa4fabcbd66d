namespace AlcLang.Runtime.Model;

/// <summary>The values that a variable may take, as they are gathered: in any order, and any number of times.</summary>
public sealed class Catalogue
{
    private readonly ModelBuilder model;

    internal Catalogue(ModelBuilder model) => this.model = model;

    internal List<double> Values { get; } = [];

    /// <summary>Adds a value.</summary>
    public void Add(double value)
    {
        if (Values.Count == BindLimits.CatalogueValues)
            throw model.Errors.TooManyElements(BindLimits.CatalogueValues, "values in one catalogue");
        Values.Add(value);
    }
}
