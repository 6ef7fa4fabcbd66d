using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Model;
using static System.FormattableString;

namespace AlcLang.Compiler.Semantics;

/// <summary>Objective terms, constraints and coordination.</summary>
internal sealed partial class Checker
{
    // Constraints have names of their own, by subsystem: 'let stress' and 'constraint stress' can live together.
    private readonly Dictionary<(Symbol? Subsystem, string Name), Symbol> constraints = [];
    private readonly Dictionary<Scope, int> unnamedConstraints = [];
    private ObjectiveSyntax? firstObjective;
    private ValueUnit? objectiveUnit;
    private CoordinationSyntax? firstCoordination;

    private ObjectiveStatement Objective(ObjectiveSyntax syntax, Scope scope)
    {
        if ((firstObjective ??= syntax).Maximizes != syntax.Maximizes)
            errors.MixedSenses(syntax, firstObjective);
        var term = new Operand(expressions.Value(syntax.Value, scope), syntax.Value.Span);
        if (objectiveUnit is null && term.Unit.Fit == UnitFit.Exact)
            objectiveUnit = ReferenceEquals(syntax, firstObjective) && BeginsWithName(syntax.Value) ? term.Unit.Labelled : term.Unit.Coherent;

        // The zero of a scale such as degC counts only between a term and an objective that are both on one.
        var unit = objectiveUnit ?? ValueUnit.Unknown;
        if (!unit.Unit.HasOffset || !term.Unit.Unit.HasOffset)
        {
            var absolute = units.Converter.WithoutOffset(term).Value;
            (term, unit) = (term with { Value = absolute.In(absolute.Unit.Step) }, unit.Step);
        }

        var value = units.Converter.Match(unit, term, "add a term in {1} to an objective in {0}");
        return new ObjectiveStatement(syntax, syntax.Maximizes, value, unit.Label);
    }

    private static bool BeginsWithName(ExpressionSyntax term) => term.WithoutParentheses() switch
    {
        ChainSyntax { Operators: [{ Operation: Operation.Add or Operation.Subtract }, ..] } sum => BeginsWithName(sum.Operands[0]),
        var first => first is ReferenceSyntax { Arguments: null } or ReferenceSyntax { Member: not null },
    };

    private ConstraintStatement? Constraint(ConstraintSyntax syntax, Scope scope)
    {
        var inner = scope.Inner();
        var loop = expressions.Loop(syntax.Indexing, inner);
        var relation = syntax.Relation.WithoutParentheses();
        var chain = relation is ChainSyntax { IsComparison: true } comparison ? comparison : null;
        if (chain is null)
            errors.NotARelation(relation);
        errors.Bag.IsSilent |= chain is null;

        var operands = Array.ConvertAll(chain?.Operands ?? [relation], side => new Operand(expressions.Value(side, inner), side.Span));
        var (sides, unit) = units.Algebra.Unify(operands, UnitAlgebra.Comparing, isReported: true);
        var name = NameConstraint(syntax, unit, scope);
        var scale = Scale(syntax.Scale, inner, unit, name);
        return chain is null
            ? null
            : new ConstraintStatement(syntax, name, loop, RelationOf(chain.Operators), sides, scale) { Unit = unit.Label };
    }

    private Relation RelationOf(OperatorSyntax[] operators)
    {
        var (first, last) = (operators[0], operators[^1]);
        if (Array.FindIndex(operators, each => each.Operation is Operation.Less or Operation.Greater or Operation.NotEqual) is >= 0 and int strict)
            errors.StrictRelation(operators[strict]);
        else if (operators.Length > 2 || (operators.Length == 2 && (first.Operation != last.Operation || first.Operation == Operation.Equal)))
            errors.BadRange(last.Span);
        return first.Operation == Operation.LessOrEqual ? Relation.AtMost : first.Operation == Operation.GreaterOrEqual ? Relation.AtLeast : Relation.Equal;
    }

    private NameSyntax NameConstraint(ConstraintSyntax syntax, ValueUnit unit, Scope scope)
    {
        if (syntax.Name is null)
        {
            // No name that a model can write holds a '#'.
            var counted = scope.Subsystem is null ? symbols.Top : scope;
            int number = unnamedConstraints[counted] = unnamedConstraints.GetValueOrDefault(counted) + 1;
            return new NameSyntax(Invariant($"constraint#{number}"), syntax.Keyword);
        }

        var symbol = symbols.Record(new Symbol(SymbolKind.Constraint, syntax.Name, syntax)
        {
            Rank = syntax.Indexing?.Ranges.Length ?? 0,
            Unit = unit,
            Container = scope.Subsystem,
            IsCoupling = scope.Place == Place.Coupling,
        });
        if (!constraints.TryAdd((scope.Subsystem, symbol.Name), symbol))
            errors.Duplicate(symbol, constraints[(scope.Subsystem, symbol.Name)]);
        return syntax.Name;
    }

    private void Coordination(CoordinationSyntax syntax, List<Statement> statements)
    {
        string[] kinds = Words.Coordinations;
        int kind = Array.IndexOf(kinds, syntax.Kind.Text);
        if (kind < 0)
            errors.UnknownCoordination(syntax.Kind, kinds);
        if (firstCoordination is not null)
            errors.SecondCoordination(syntax.Keyword, firstCoordination.Keyword);
        firstCoordination ??= syntax;
        statements.Add(new CoordinationStatement(syntax, (CoordinationKind)kind));
        CheckBlock(syntax.Body, new Scope(symbols.Top, Place.Coordination), statements);
    }

    private LinkStatement Link(LinkSyntax syntax, Scope scope) => new(
        syntax, expressions.Loop(syntax.Loop, scope), syntax.Variable is null ? null : Named(syntax.Variable, SymbolKind.Shared, scope), End(syntax.From, scope), End(syntax.To, scope));

    private OwnerStatement Owner(OwnerSyntax syntax, Scope scope) =>
        new(syntax, expressions.Loop(syntax.Loop, scope), Named(syntax.Variable, SymbolKind.Shared, scope), End(syntax.Owner, scope));

    private Read? End(ReferenceSyntax syntax, Scope scope) =>
        syntax is { Name.Text: "master", Indices: [], Arguments: null, Member: null } && scope.Find("master") is not { Kind: SymbolKind.Subsystem }
            ? null
            : Named(syntax, SymbolKind.Subsystem, scope);

    /// <summary>One subsystem, or a shared variable. A shared array may be named as a whole.</summary>
    private Read? Named(ReferenceSyntax syntax, SymbolKind kind, Scope scope)
    {
        if (symbols.Resolve(syntax.Name, scope) is not { } symbol)
            return null;
        if (symbol.Kind == kind && syntax is { Arguments: null, Member: null })
            return kind == SymbolKind.Shared && syntax.Indices.Length == 0 ? new Read(symbol, []) : expressions.Element(symbol, syntax, scope);
        if (kind == SymbolKind.Shared)
            errors.WrongKind(syntax.Span, "a shared variable", "only what is declared 'shared' has copies to link or to own");
        else
            errors.WrongKind(syntax.Span, "a subsystem", "name one subsystem, as in 'Wing' or 'Panel[k]'");
        return null;
    }
}
