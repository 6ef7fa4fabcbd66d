using System.ComponentModel;

namespace AlcLang.Runtime.Embedding;

/// <summary>For generated classes: the names of a result at the top level, or those of one subsystem.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ResultScope
{
    private readonly SolveResult result;
    private readonly string prefix = "";
    private readonly Lazy<ElementIndex> values, constraints, families;

    /// <summary>The top level of a result.</summary>
    /// <param name="result">The result.</param>
    /// <param name="model">The name of the model that it must be of.</param>
    public ResultScope(SolveResult result, string model)
    {
        ArgumentNullException.ThrowIfNull(result);
        if (result.Model != model && result.Model != "")
            throw new ArgumentException($"This is a result of the model '{result.Model}', not of '{model}'.", nameof(result));
        this.result = result;
        var valueNames = result.Variables.Keys.Concat(result.Expressions.Keys);
        values = new(() => new ElementIndex(valueNames));
        constraints = new(() => new ElementIndex(result.Constraints.Keys));
        families = new(() => new ElementIndex(valueNames.Concat(result.Constraints.Keys).SelectMany(Qualifiers)));
    }

    private ResultScope(ResultScope top, string subsystem) =>
        (result, prefix, values, constraints, families) = (top.result, subsystem + ".", top.values, top.constraints, top.families);

    /// <summary>The value of a variable or a let.</summary>
    /// <param name="name">Its name in this scope.</param>
    public double Value(string name) => ValueOf(prefix + name);

    /// <summary>The values of an array of variables or lets.</summary>
    /// <param name="name">Its name in this scope.</param>
    public ResultArray<double> Values(string name) => values.Value.Open(prefix + name, ValueOf);

    /// <summary>The state of a constraint.</summary>
    /// <param name="name">Its name in this scope.</param>
    public ConstraintResult Constraint(string name) => ConstraintOf(prefix + name);

    /// <summary>The states of an array of constraints.</summary>
    /// <param name="name">Its name in this scope.</param>
    public ResultArray<ConstraintResult> Constraints(string name) => constraints.Value.Open(prefix + name, ConstraintOf);

    /// <summary>The scope of a subsystem, or of a named call.</summary>
    /// <param name="name">Its name.</param>
    public ResultScope Subsystem(string name) => new(this, prefix + name);

    /// <summary>The members of a family.</summary>
    /// <typeparam name="T">The generated class of a member.</typeparam>
    /// <param name="name">The family's name.</param>
    /// <param name="member">Makes a member from its scope.</param>
    public ResultArray<T> Family<T>(string name, Func<ResultScope, T> member) => families.Value.Open(prefix + name, element => member(new(this, element)));

    // Each part before a dot: a subsystem, or a named call.
    private static IEnumerable<string> Qualifiers(string name) => Enumerable.Range(0, name.Length).Where(end => name[end] == '.').Select(end => name[..end]);

    private static KeyNotFoundException Missing(string name) => new($"The result has no '{name}'. It is of another version of the model.");

    private double ValueOf(string name) =>
        result.Variables.TryGetValue(name, out double value) || result.Expressions.TryGetValue(name, out value) ? value : throw Missing(name);

    private ConstraintResult ConstraintOf(string name) => result.Constraints.TryGetValue(name, out var constraint) ? constraint : throw Missing(name);
}
