namespace AlcLang.Runtime.Model;

/// <summary>A compiled model, before any data is bound to it. Generated code derives one class from this, and so can a person.</summary>
/// <param name="contractVersion">The version of this contract that the class was written for.</param>
/// <param name="name">The model's name.</param>
/// <param name="text">The model's source, which the positions given to <see cref="ModelBuilder"/> refer to.</param>
public abstract class ModelDefinition(int contractVersion, string name, string text)
{
    internal const int CurrentContractVersion = 2;

    /// <summary>The first version with <see cref="ModelBuilder.Largest"/>. Before it, every kink lies within a kernel.</summary>
    internal const int FirstVersionWithKinks = 2;

    /// <summary>The first version in which the rare formulas of a long model are cut into steps.</summary>
    internal const int FirstVersionWithSteps = 2;

    /// <summary>The model's name.</summary>
    public string Name => name;

    internal int ContractVersion => contractVersion;

    internal string Text => text;

    /// <summary>The folder of the source, if the assembly records it: the second place where tables are looked for.</summary>
    internal string? Origin { get; set; }

    /// <exception cref="ModelException">The settings or the data do not fit the model.</exception>
    internal BoundModel Bind(BindSettings settings)
    {
        var builder = new ModelBuilder(this, settings);
        Build(builder);
        return builder.Finish();
    }

    /// <summary>Runs the model's declarations in order. It keeps no state, since several bindings may run at once.</summary>
    protected abstract void Build(ModelBuilder model);
}
