namespace AlcLang.Runtime.Model;

/// <summary>The branches of a <c>min</c> or <c>max</c> over a loop, as they are gathered.</summary>
public sealed class Branches
{
    private readonly ModelBuilder model;
    private readonly List<Quantity> branches = [];

    internal Branches(ModelBuilder model) => this.model = model;

    /// <summary>Adds a branch.</summary>
    public void Add(Quantity branch)
    {
        model.CountTerms(1);
        branches.Add(branch);
    }

    /// <summary>All of them, as <see cref="ModelBuilder.Largest"/> takes them.</summary>
    public Quantity[] ToArray() => [.. branches];
}
