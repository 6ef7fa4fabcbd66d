using System.Collections.Immutable;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Embedding;

/// <summary>The values of a param in a unit that need not be its own.</summary>
internal sealed record Measured(double[] Values, string Unit);

/// <summary>All that a program has told a model. It never changes, so a solve needs no lock.</summary>
internal sealed record ModelData(ModelDefinition Definition, string Path, string Folder)
{
    // Finding the params' values takes a whole binding, so they are kept, with the data that they were found for.
    private KnownParams? known;

    /// <summary>By name: a param's <c>double[]</c> or <see cref="Measured"/>, a table's path, an extern's delegate.</summary>
    public ImmutableDictionary<string, object> Settings { get; init; } = [];

    public AnalysisSettings Analyses { get; init; } = new()
    {
        HowToAllow = $"set {nameof(AlcModel.AllowExtern)}; or bind your own code with {nameof(AlcModel.SetExtern)}",
    };

    public bool AllowsLarge { get; init; }

    public BoundModel Bind() => Definition.Bind(new BindSettings
    {
        Path = Path,
        Folder = Folder,
        Values = SettingsOf<double[]>().Concat(SettingsOf<Measured>().Select(set => KeyValuePair.Create(set.Key, set.Value.Values))).ToDictionary(),
        ValueUnits = SettingsOf<Measured>().ToDictionary(set => set.Key, set => set.Value.Unit),
        Overrides = SettingsOf<string>(),
        Limits = AllowsLarge ? BindLimits.Lifted : BindLimits.Usual with { HowToLift = $"set {nameof(AlcModel.AllowLarge)}" },
        Analyses = Analyses with { Delegates = SettingsOf<Delegate>() },
    });

    /// <summary>What a name is set to, with a param's values in its own unit.</summary>
    public object? Setting(string name) => Settings.GetValueOrDefault(name) is var set and not Measured ? set : Param(name).ToArray();

    public IReadOnlyList<double> Param(string name)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        if (Settings.GetValueOrDefault(name) is double[] set)
            return set.AsReadOnly();

        var found = known;
        if (found is null || found.Settings != Settings || found.Folder != Folder)
            known = found = new KnownParams(Settings, Folder, ValuesIn(Bind()));
        if (found.Values.TryGetValue(name, out double[]? values))
            return values.AsReadOnly();
        string hint = Spelling.Nearest(name, found.Values.Keys) is { } nearest ? $" Did you mean '{nearest}'?" : "";
        throw new ArgumentException($"The model '{Definition.Name}' has no top-level param '{name}'.{hint}", nameof(name));
    }

    // A subsystem's param is known only where it was set.
    private static Dictionary<string, double[]> ValuesIn(BoundModel model)
    {
        var values = new Dictionary<string, double[]>(model.Overrides);
        foreach (var (name, param) in model.Params)
            values[name] = [.. param];
        return values;
    }

    private Dictionary<string, T> SettingsOf<T>() => Settings.Where(setting => setting.Value is T).ToDictionary(setting => setting.Key, setting => (T)setting.Value);

    private sealed record KnownParams(ImmutableDictionary<string, object> Settings, string Folder, Dictionary<string, double[]> Values);
}
