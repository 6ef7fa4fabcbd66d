namespace AlcLang.Runtime.Model;

internal sealed partial class BoundModel
{
    /// <summary>What it was bound from.</summary>
    public (ModelDefinition Definition, BindSettings Settings) BoundFrom { private get; init; }

    /// <summary>Each param that can be set, by the name that sets it.</summary>
    public OrderedDictionary<string, DeclaredParam> DeclaredParams { get; } = [];

    /// <summary>The first node of each call as the text makes them, by which those of two bindings can be paired.</summary>
    public List<int> Calls { get; } = [];

    /// <summary>
    /// Binds the same definition with these params replaced, each in its own unit. No table is read again. The new
    /// model has analyses of its own, and none of the changes that were made to a <see cref="Copy"/>.
    /// </summary>
    /// <exception cref="ModelException">The values do not fit the model.</exception>
    public BoundModel Rebind(IReadOnlyDictionary<string, double[]> values) =>
        BoundFrom.Definition.Bind(SettingsWith(values));

    /// <summary>The same with a param of one member of a family replaced.</summary>
    public BoundModel Rebind(MemberSetting member) =>
        BoundFrom.Definition.Bind(SettingsWith(Overrides) with { Member = member });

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
            Limits = BoundFrom.Settings.Limits,
            Analyses = Analyses.Settings,
        };
    }
}
