using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Tests.Analyses;

/// <summary>Analyses declared without a model, all named <c>tool</c>.</summary>
internal static class Externs
{
    public static readonly SourceText Source = new("wing.alc", "model Wing;\nextern tool(a, b) -> (sum, product) = process(\"tool\");");

    public static AnalysisDeclaration Declaration(string inputs = "a b", string outputs = "sum product", AnalysisKind kind = AnalysisKind.Process, params string[] arguments) =>
        new("tool", inputs.Split(' '), outputs.Split(' '), kind, arguments, new SourceLocation(2, 8, 4));

    public static (AnalysisSet Set, Analysis Analysis) Bound(Delegate code, string inputs = "a b", string outputs = "f")
    {
        var set = new AnalysisSet(Source, new AnalysisSettings { Delegates = new Dictionary<string, Delegate> { ["tool"] = code } });
        return (set, set.Declare(Declaration(inputs, outputs)));
    }

    public static (double[] Gradient, double[] Hessian) Derivatives(this Kernel kernel, params double[] point)
    {
        double[] gradient = new double[point.Length], hessian = new double[kernel.HessianPattern.Length / 2];
        kernel.Value(point, []);
        kernel.Differentiate(point, [], gradient, hessian);
        return (gradient, hessian);
    }
}
