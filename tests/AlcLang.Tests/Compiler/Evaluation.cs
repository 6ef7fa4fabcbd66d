using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Compiler;

/// <summary>Plain questions about a model's text.</summary>
internal static class Evaluation
{
    /// <summary>A model whose one subsystem A has these statements, after those of the top level.</summary>
    public static string Model(string statements, string top = "") => $"model M;\n{top}\nsubsystem A {{\n{statements}\n}}\n";

    public static double[] Values(this BoundModel model) => DerivativeCheck.ValuesAt(model, [.. model.Variables.Select(variable => variable.Start)]);

    /// <summary>The value of each let at the start, by its full name.</summary>
    public static Dictionary<string, double> Lets(this BoundModel model)
    {
        double[] values = model.Values();
        return model.Expressions.ToDictionary(let => model.NameOf(let.Subsystem, let.Name), let => values[let.Node]);
    }

    public static double Objective(this BoundModel model)
    {
        double[] values = model.Values();
        return model.ObjectiveTerms.Sum(term => values[term.Node]);
    }

    public static IEnumerable<int> KernelNodes(this BoundModel model) =>
        Enumerable.Range(0, model.Graph.Count).Where(node => model.Graph.KindOf(node) == NodeKind.Kernel);

    /// <summary>The diagnostics that refuse a model, whether at compilation or at binding.</summary>
    public static IReadOnlyList<Diagnostic> Refusal(string text, params (string, string)[] overrides) =>
        Assert.Throws<ModelException>(() => Models.Bind(text, overrides)).Diagnostics;
}
