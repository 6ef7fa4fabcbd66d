namespace AlcLang.Runtime.Model;

internal sealed partial class BoundModel
{
    /// <summary>What it was bound from.</summary>
    public (ModelDefinition Definition, BindSettings Settings) BoundFrom { private get; init; }

    /// <summary>
    /// Binds the same definition with these params replaced, each in its own unit. No table is read again. The new
    /// model has analyses of its own, and none of the changes that were made to a <see cref="Copy"/>.
    /// </summary>
    /// <exception cref="ModelException">The values do not fit the model.</exception>
    public BoundModel Rebind(IReadOnlyDictionary<string, double[]> values) => BoundFrom.Definition.Bind(SettingsWith(values));

    private BindSettings SettingsWith(IReadOnlyDictionary<string, double[]> values)
    {
        var all = new Dictionary<string, double[]>(Overrides);
        foreach (var (name, value) in values)
            all[name] = value;
        return new BindSettings
        {
            Path = BoundFrom.Settings.Path,
            Folder = BoundFrom.Settings.Folder,
            Values = all,
            Tables = Tables,
            Analyses = Analyses.Settings,
        };
    }
}
