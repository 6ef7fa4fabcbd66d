using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Derivatives;

/// <summary>One second derivative of a kernel, with <c>Row &gt;= Column</c>.</summary>
internal sealed record HessianEntry(int Row, int Column, Term Value);

/// <summary>A kernel's value, gradient and sparse Hessian, as terms of one graph.</summary>
internal sealed record KernelTerms(Term Value, Term[] Gradient, HessianEntry[] Hessian);

/// <summary>
/// Differentiates a formula symbolically. The gradient is a reverse sweep of adjoints. The Hessian is the sum, over the
/// nonlinear operations, of adjoint × second partial × the outer product of the operands' sparse gradients.
/// </summary>
internal sealed class Differentiator
{
    private readonly TermGraph graph;
    private readonly List<Term> steps;
    private readonly Term zero;
    private readonly Operation product;
    private readonly Partials?[] partials;
    private readonly Term?[] adjoints;
    private readonly Term?[][] gradients;
    private readonly Term?[,] hessian;
    private readonly int inputCount;

    private Differentiator(Term value, int inputCount)
    {
        (graph, this.inputCount) = (value.Graph, inputCount);
        steps = graph.Needed([value]).FindAll(term => !term.IsConstant);
        (partials, adjoints, gradients) = (new Partials?[value.Id + 1], new Term?[value.Id + 1], new Term?[value.Id + 1][]);
        hessian = new Term?[inputCount, inputCount];
        zero = graph.Number(0);

        // An untaken branch has an adjoint of exactly zero, which must silence whatever NaN the branch holds.
        product = steps.Exists(step => step.Operation is Operation.If or Operation.Min or Operation.Max) ? Operation.Chain : Operation.Multiply;
    }

    public static KernelTerms Differentiate(Term value, int inputCount) => PowerExpansion.Expand(new Differentiator(value, inputCount).Run(value));

    private static Term? Plus(Term? left, Term? right) => left is null ? right : right is null ? left : left + right;

    private KernelTerms Run(Term value)
    {
        foreach (var step in steps)
            gradients[step.Id] = GradientOf(step);

        var gradient = new Term[inputCount];
        Array.Fill(gradient, zero);
        adjoints[value.Id] = graph.Number(1);
        foreach (var step in Enumerable.Reverse(steps))
        {
            if (adjoints[step.Id] is not { } adjoint)
                continue;
            if (step.Operation == Operation.Input)
                gradient[(int)step.Value] = adjoint;
            else
                PassBack(step, adjoint);
        }

        List<HessianEntry> entries = [];
        for (int row = 0; row < inputCount; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                if (hessian[row, column] is { } entry && entry != zero)
                    entries.Add(new HessianEntry(row, column, entry));
            }
        }

        return new KernelTerms(value, gradient, [.. entries]);
    }

    private Term?[] GradientOf(Term step)
    {
        var gradient = new Term?[inputCount];
        if (step.Operation == Operation.Input)
        {
            gradient[(int)step.Value] = graph.Number(1);
            return gradient;
        }

        var own = partials[step.Id] = Partials.Of(step);
        for (int input = 0; input < inputCount; input++)
        {
            gradient[input] = step.Operation == Operation.If
                ? Choose(step, Slope(step.Operands[1], input), Slope(step.Operands[2], input))
                : Plus(Times(own.A, Slope(step.Operands[0], input)), Times(own.B, Slope(step.Operands[^1], input)));
        }

        return gradient;
    }

    private void PassBack(Term step, Term adjoint)
    {
        if (step.Operation == Operation.If)
        {
            AddAdjoint(step.Operands[1], Choose(step, adjoint, null));
            AddAdjoint(step.Operands[2], Choose(step, null, adjoint));
            return;
        }

        var (a, b, own) = (step.Operands[0], step.Operands[^1], partials[step.Id]!);
        AddAdjoint(a, Times(adjoint, own.A));
        AddAdjoint(b, Times(adjoint, own.B));
        AddOuterProduct(Times(adjoint, own.AA), a, a);
        AddOuterProduct(Times(adjoint, own.AB), a, b);
        AddOuterProduct(Times(adjoint, own.AB), b, a);
        AddOuterProduct(Times(adjoint, own.BB), b, b);
    }

    private void AddAdjoint(Term operand, Term? share) => adjoints[operand.Id] = Plus(adjoints[operand.Id], share);

    private void AddOuterProduct(Term? weight, Term left, Term right)
    {
        for (int row = 0; row < inputCount; row++)
        {
            var scaled = Times(weight, Slope(left, row));
            for (int column = 0; scaled is not null && column <= row; column++)
                hessian[row, column] = Plus(hessian[row, column], Times(scaled, Slope(right, column)));
        }
    }

    private Term? Slope(Term term, int input) => term.IsConstant ? null : gradients[term.Id][input];

    private Term? Times(Term? left, Term? right) => left is null || right is null || left == zero || right == zero ? null : graph.Apply(product, left, right);

    private Term? Choose(Term conditional, Term? then, Term? otherwise) =>
        then is null && otherwise is null ? null : graph.Apply(Operation.If, conditional.Operands[0], then ?? zero, otherwise ?? zero);
}
