using AlcLang.Compiler.Semantics;
using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Emit;

/// <summary>How a filter such as <c>line.from[e] == i</c> is answered from an index, instead of by a scan for each i.</summary>
/// <param name="Alternatives">Equations of which one must hold: a key that depends on the loop's index, and a value that does not.</param>
/// <param name="Context">What else the keys read that may change between runs of the loop.</param>
internal sealed record FilterPlan((Expression Key, Expression Wanted)[] Alternatives, Symbol[] Context)
{
    // A key is written twice, so a large one is not worth it.
    private const int LargestEquation = 100;

    public static FilterPlan? For(Loop loop, int level)
    {
        if (loop.Filter is null)
            return null;
        var index = loop.Ranges[level].Index;
        var later = loop.Ranges.Skip(level + 1).Select(range => range.Index).ToHashSet();
        FilterPlan? best = null;
        Expression? guard = null;
        foreach (var part in Split(loop.Filter, Operation.And))
        {
            if (part.Size > LargestEquation || HasLoop(part) || Reads(part).Any(later.Contains))
                continue;
            var equations = Split(part, Operation.Or).Select(alternative => Orient(alternative, index)).ToList();
            if (equations.TrueForAll(equation => equation is not null))
            {
                var alternatives = equations.Select(equation => (Key: Guarded(equation!.Value.Key, guard), equation.Value.Wanted)).ToArray();
                var plan = new FilterPlan(alternatives, [.. alternatives.SelectMany(match => Changing(match.Key, index)).Distinct()]);
                best = best is null || plan.Context.Length < best.Context.Length ? plan : best;
            }

            // As in 'e > 1 and to[e - 1] == i', an earlier part may be what makes a key legal.
            if (!Changing(part, index).Any() && guard is not { Size: > LargestEquation })
                guard = guard is null ? part : new Apply(Operation.And, 0, guard, part);
        }

        return best;
    }

    private static Expression Guarded(Expression key, Expression? guard) => guard is null ? key : new Apply(Operation.If, 0, guard, key, new Number(double.NaN));

    private static (Expression Key, Expression Wanted)? Orient(Expression condition, Symbol index)
    {
        if (condition is not Apply { Operation: Operation.Equal, Children: [var left, var right] })
            return null;
        bool isLeftKey = Reads(left).Contains(index);
        var (key, wanted) = isLeftKey ? (left, right) : (right, left);

        // A function's array is another in each call, so no index of it can be kept.
        bool readsArgument = Reads(key).Any(symbol => symbol is { IsTransient: true, Rank: > 0 });
        return readsArgument || isLeftKey == Reads(right).Contains(index) ? null : (key, wanted);
    }

    private static IEnumerable<Expression> Split(Expression condition, Operation junction) =>
        condition is Apply apply && apply.Operation == junction ? apply.Children.SelectMany(child => Split(child, junction)) : [condition];

    private static bool HasLoop(Expression expression) => expression is Reduction or Block || expression.Children.Any(HasLoop);

    /// <summary>The symbols that are read directly, and not as another subsystem's.</summary>
    private static IEnumerable<Symbol> Reads(Expression expression) =>
        expression.Children.SelectMany(Reads).Concat(expression is Read { Via: null } read ? [read.Symbol] : []);

    private static IEnumerable<Symbol> Changing(Expression expression, Symbol index) =>
        Reads(expression).Where(symbol => symbol != index && (symbol.IsTransient || symbol.Container is { Kind: SymbolKind.Subsystem }));
}
