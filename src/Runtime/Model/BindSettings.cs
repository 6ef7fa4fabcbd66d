using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Runtime.Model;

/// <summary>The data that a model is bound to.</summary>
internal sealed record BindSettings
{
    /// <summary>The model's file, as messages print it.</summary>
    public string Path { get; init; } = "model.alc";

    /// <summary>What the model's table paths and analyses are relative to.</summary>
    public string Folder { get; init; } = "";

    /// <summary>As in <c>--set</c>: a scalar param's value with any unit, or a table's path from the working directory.</summary>
    public IReadOnlyDictionary<string, string> Overrides { get; init; } = new Dictionary<string, string>();

    /// <summary>Params by value: one number for a scalar, and for an array all its elements, the last index running fastest.</summary>
    public IReadOnlyDictionary<string, double[]> Values { get; init; } = new Dictionary<string, double[]>();

    /// <summary>The units of those <see cref="Values"/> that are not in their param's own.</summary>
    public IReadOnlyDictionary<string, string> ValueUnits { get; init; } = new Dictionary<string, string>();

    /// <summary>It goes before any of the <see cref="Values"/>.</summary>
    public MemberSetting? Member { get; init; }

    /// <summary>Tables that are already read, by their names in the model. No file is opened for these.</summary>
    public IReadOnlyDictionary<string, SourceText> Tables { get; init; } = new Dictionary<string, SourceText>();

    public BindLimits Limits { get; init; } = BindLimits.Usual;

    /// <summary>Unless it names a folder of its own, analyses start in <see cref="Folder"/>.</summary>
    public AnalysisSettings Analyses { get; init; } = new();
}
