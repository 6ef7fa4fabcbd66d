using AlcLang.Compiler.Semantics;
using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Derivatives;

/// <summary>
/// The part of a nonlinear expression that one kernel computes. It stops at what is constant, and at what binding makes
/// a node of its own: variables, lets, loops, analyses, branches that data decides, kinks that may be
/// restated, and very large operands.
/// </summary>
internal sealed class KernelFormula
{
    private readonly TermGraph graph = new();
    private readonly Dictionary<string, Term> leaves = [];
    private readonly Dictionary<Symbol, string> labels = [];
    private readonly Apply root;
    private readonly bool isOneStep;

    /// <param name="root">The expression.</param>
    /// <param name="isOneStep">Whether it stops at the operands of the root.</param>
    public KernelFormula(Apply root, bool isOneStep = false)
    {
        (this.root, this.isOneStep) = (root, isOneStep);
        Value = Translate(root, parent: null);
        var steps = graph.Needed([Value]);
        Text = Formula.Write(steps.Select(step => new FormulaStep(step.Operation, Array.ConvertAll(step.Operands, operand => steps.IndexOf(operand)), step.Value)));
    }

    public List<Expression> Inputs { get; } = [];

    public List<Expression> Constants { get; } = [];

    public Term Value { get; }

    /// <summary>The formula as it is stored. Expressions with equal texts and equally many inputs share a kernel.</summary>
    public string Text { get; }

    /// <summary>A text that is equal for leaves of equal value, or null for a leaf that is not worth comparing.</summary>
    private string? KeyOf(Expression leaf)
    {
        string? head = leaf switch
        {
            Number number => FormattableString.Invariant($"{number.Value}"),
            Read read => Label(read.Symbol),
            Call call => Label(call.Function),
            Apply { Size: < 100 } apply => apply.Operation.ToString(),
            _ => null,
        };
        string?[] parts = head is null ? [] : Array.ConvertAll(leaf.Children, KeyOf);
        return head is null || parts.Contains(null) ? null : $"{head}({string.Join(',', parts)})";
    }

    private string Label(Symbol symbol)
    {
        if (!labels.TryGetValue(symbol, out string? label))
            labels.Add(symbol, label = "#" + labels.Count);
        return label;
    }

    private static double? LiteralOf(Expression expression) => expression switch
    {
        Number number => number.Value,
        Apply { Operation: Operation.Divide, Children: [Number top, Number bottom] } => top.Value / bottom.Value,
        Apply { Operation: Operation.Negate } negation => -LiteralOf(negation.Children[0]),
        _ => null,
    };

    private Term Translate(Expression expression, Apply? parent)
    {
        // Other numbers are passed in, so that expressions that differ only in them share a kernel.
        if (expression is Number { Value: 0 or 1 or 2 } number)
            return graph.Number(number.Value);
        if (expression is not Apply apply || IsLeaf(apply, parent))
            return expression.IsCondition ? graph.Apply(Operation.NotEqual, Leaf(Apply.Indicator(expression, root.At)), graph.Number(0)) : Leaf(expression);
        if (apply.Operation == Operation.Sqrt)
            return Translate(apply.Children[0], apply).Power(0.5);
        if (apply.Operation == Operation.Power && LiteralOf(apply.Children[1]) is { } exponent && Partials.IsPlainExponent(exponent))
            return Translate(apply.Children[0], apply).Power(exponent);
        return graph.Apply(apply.Operation, Array.ConvertAll(apply.Children, child => Translate(child, apply)));
    }

    private bool IsLeaf(Apply apply, Apply? parent) => parent is not null
        && (isOneStep
            || apply.IsConstant
            || apply.Kink is { IsCandidate: true }
            || (apply.Operation == Operation.If && apply.Children[0].IsConstant)
            || (apply.IsHeavy && !(parent == root && apply.IsCondition)));

    private Term Leaf(Expression expression)
    {
        // Two equal numbers stay two constants, or else chance would decide which expressions share a kernel.
        string? key = expression is Number ? null : KeyOf(expression);
        if (key is not null && leaves.TryGetValue(key, out var known))
            return known;
        var list = expression.IsConstant ? Constants : Inputs;
        var leaf = graph.Leaf(expression.IsConstant ? Operation.Constant : Operation.Input, list.Count);
        list.Add(expression);
        if (key is not null)
            leaves.Add(key, leaf);
        return leaf;
    }
}
