using AlcLang.Runtime.Analyses;

namespace AlcLang.Runtime.Model;

internal sealed partial class BoundModel
{
    /// <summary>How its variables differ from the declared ones.</summary>
    public Variation Variation { get; private set; } = Variation.None;

    /// <summary>Whether some variable takes whole numbers, or the values of a catalogue.</summary>
    public bool HasChoices => Variables.Exists(variable => variable.Choices is not null);

    /// <summary>A <see cref="Copy"/> of a model as it was declared, with other starts and bounds.</summary>
    /// <remarks>Copies share their call sites, so a model with analyses must be bound anew for each variation.</remarks>
    public BoundModel With(Variation variation)
    {
        if (variation is { Starts: null, Ranges: [] })
            return this;
        var copy = Copy();
        copy.Variation = variation;
        variation.ApplyTo(copy.Variables);
        var held = variation.Ranges.Where(range => range.IsFixed).Select(range => range.Variable).ToHashSet();
        foreach (int call in Calls)
            ((AnalysisKernel)Graph.KernelOf(call)).Site.Hold(held);
        return copy;
    }
}
