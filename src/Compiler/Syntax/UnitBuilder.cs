using System.Text;
using Antlr4.Runtime.Tree;
using static AlcLang.Compiler.Syntax.AlcParser;

namespace AlcLang.Compiler.Syntax;

/// <summary>Multiplies out the units of a parse tree, and keeps a list of them.</summary>
internal sealed class UnitBuilder(TokenView view, SyntaxErrors errors)
{
    public List<UnitSyntax> All { get; } = [];

    /// <param name="unit">The unit, or null if a syntax error came first.</param>
    /// <param name="otherwise">Where a missing one is said to be.</param>
    public UnitSyntax Build(UnitContext? unit, TextSpan otherwise)
    {
        if (unit is null)
            return new UnitSyntax([(new NameSyntax("", otherwise), 1)], "", otherwise);
        List<(NameSyntax, double)> factors = [];
        AddFactors(unit, 1, factors);
        var text = new StringBuilder();
        Spell(unit, text);
        All.Add(new UnitSyntax([.. factors], text.ToString(), unit.Span()));
        return All[^1];
    }

    private void AddFactors(UnitContext unit, double outerPower, List<(NameSyntax, double)> factors)
    {
        int sign = 1;
        foreach (var child in unit.children ?? [])
        {
            if (child is not UnitPowerContext factor)
            {
                sign = ((ITerminalNode)child).Symbol.Type == Divide ? -1 : 1;
                continue;
            }

            double power = sign * outerPower * PowerOf(factor.unitExponent());
            if (factor.unit() is { } inner)
                AddFactors(inner, power, factors);
            else if (factor.Number()?.Symbol is not { } number)
                factors.Add((new NameSyntax(factor.name() is { ChildCount: > 0 } ? view.TextOf(factor.Start) : "", factor.Start.Span()), power));
            else if (view.ValueOf(number) != 1)
                errors.NumberInUnit(number.Span(), view.TextOf(number));
        }
    }

    private double PowerOf(UnitExponentContext? exponent)
    {
        if (exponent?.Number(0) is not { } above)
            return 1;
        double size = view.ValueOf(above.Symbol) / (exponent.Number(1) is { } below ? view.ValueOf(below.Symbol) : 1);
        return exponent.Minus() is null ? size : -size;
    }

    // Pasted signs get their plain spelling, since results and tables show this text.
    private void Spell(IParseTree tree, StringBuilder text)
    {
        if (tree is ITerminalNode { Symbol: var token })
            text.Append(token.Type switch { Times => "*", Divide => "/", Caret => "^", Minus => "-", _ => view.TextOf(token) });
        for (int child = 0; child < tree.ChildCount; child++)
            Spell(tree.GetChild(child), text);
    }
}
