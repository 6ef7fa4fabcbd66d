using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Derivatives;

/// <summary>Rewrites whole and half powers as multiplications, which a kernel's value and derivatives then share.</summary>
internal static class PowerExpansion
{
    public static KernelTerms Expand(KernelTerms kernel)
    {
        var source = kernel.Value.Graph;
        var graph = new TermGraph();
        var copies = new Term[source.Terms.Count];
        foreach (var term in source.Needed([kernel.Value, .. kernel.Gradient, .. kernel.Hessian.Select(entry => entry.Value)]))
        {
            copies[term.Id] = term switch
            {
                { IsNumber: true } => graph.Number(term.Value),
                { Operands: [] } => graph.Leaf(term.Operation, (int)term.Value),
                { Operation: Operation.Power, Operands: [var x, { IsNumber: true } exponent] } when Partials.IsPlainExponent(exponent.Value) => Power(copies[x.Id], exponent.Value),
                _ => graph.Apply(term.Operation, Array.ConvertAll(term.Operands, operand => copies[operand.Id])),
            };
        }

        return new KernelTerms(
            copies[kernel.Value.Id],
            Array.ConvertAll(kernel.Gradient, term => copies[term.Id]),
            Array.ConvertAll(kernel.Hessian, entry => entry with { Value = copies[entry.Value.Id] }));
    }

    private static Term Power(Term x, double exponent) => exponent switch
    {
        1 => x,
        0.5 => x.Graph.Apply(Operation.Sqrt, x),
        -1 or -0.5 => x.Graph.Apply(Operation.Divide, x.Graph.Number(1), Power(x, -exponent)),
        _ when !double.IsInteger(exponent) => Power(x, Math.Truncate(exponent)) * Power(x, exponent % 1),
        < 0 => Power(Power(x, -1), -exponent),
        _ when exponent % 2 == 1 => Power(x, exponent - 1) * x,
        _ => Square(Power(x, exponent / 2)),
    };

    private static Term Square(Term x) => x * x;
}
