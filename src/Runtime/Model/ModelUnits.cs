using AlcLang.Runtime.Units;

namespace AlcLang.Runtime.Model;

/// <summary>The units that a model's numbers are in. They are labels: the compiler has made every conversion within the model.</summary>
internal sealed class ModelUnits
{
    private readonly Dictionary<Declaration, string> labels = [];

    public UnitScope Scope { get; } = new();

    public string? Objective { get; set; }

    public bool IsEmpty => labels.Count == 0 && Objective is null;

    public void Label(Declaration declaration, string unit) => labels[declaration] = unit;

    /// <summary>Null for a plain number.</summary>
    public string? Of(Declaration declaration) => labels.Count == 0 ? null : labels.GetValueOrDefault(declaration);
}
