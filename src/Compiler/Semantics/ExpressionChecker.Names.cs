using AlcLang.Compiler.Syntax;

namespace AlcLang.Compiler.Semantics;

internal sealed partial class ExpressionChecker
{
    /// <summary>A symbol with the indices that follow it, or null if their number is wrong.</summary>
    public Read? Element(Symbol symbol, ReferenceSyntax syntax, Scope scope, Read? via = null)
    {
        if (symbol.Rank == 0 && UnitAfterName(syntax, scope) is { } unit)
        {
            errors.UnitAfterName(syntax.Name, unit);
            return null;
        }

        var indices = Indices(syntax, scope);
        if (indices.Length == symbol.Rank)
            return new Read(symbol, indices, syntax.Name.Span.Start, via);
        if (symbol.Declaration is not { IsBroken: true } && !syntax.Indices.Any(index => index is MissingSyntax))
            errors.WrongRank(syntax.Name, symbol, indices.Length);
        return null;
    }

    /// <summary>The unit in <c>x [m]</c>, which parses as an index.</summary>
    private string? UnitAfterName(ReferenceSyntax syntax, Scope scope) => syntax.Indices switch
    {
        [ReferenceSyntax { Name.Text: var name }] when scope.Find(name) is null && units.Names.Scope.Find(name) is not null => name,
        _ => null,
    };

    private Expression[] Indices(ReferenceSyntax syntax, Scope scope) => Array.ConvertAll(syntax.Indices, index => Count(index, scope, "an index"));

    /// <summary>What a reference reads: a number, or with a <paramref name="rank"/> above 0 a whole array. Null after a fault.</summary>
    private Expression? Name(ReferenceSyntax syntax, Scope scope, int rank)
    {
        if (syntax is { Indices: [], Member: null } && Builtins.Constants.TryGetValue(syntax.Name.Text, out double value) && scope.Find(syntax.Name.Text) is null)
            return Literal(value);
        if (scope.Recurrence is { } own && own.Name == syntax.Name.Text && syntax.Indices.Length > 0 && scope.Find(own.Name) is null)
            return Part(symbols.Use(syntax.Name, own), syntax, scope, rank);
        if (Builtins.Constants.ContainsKey(syntax.Name.Text) && scope.Find(syntax.Name.Text) is null && UnitAfterName(syntax, scope) is { } unit)
        {
            errors.UnitAfterName(syntax.Name, unit);
            return null;
        }

        if (Builtins.IsCallable(syntax.Name.Text) && scope.Find(syntax.Name.Text) is null)
        {
            errors.NotAValue(syntax.Name, SymbolKind.Function);
            return null;
        }

        switch (symbols.Resolve(syntax.Name, scope))
        {
            case null:
                Indices(syntax, scope);
                return null;
            case { Kind: SymbolKind.Subsystem } subsystem when syntax.Member is not null:
                return Member(subsystem, syntax, syntax.Member, scope, rank);
            case { Kind: SymbolKind.Table } table when syntax is { Member: not null, Indices: [] }:
                return Part(Column(table, syntax.Member.Name), syntax.Member, scope, rank);
            case { Kind: SymbolKind.Subsystem or SymbolKind.Table or SymbolKind.Function or SymbolKind.Extern } symbol:
                errors.NotAValue(syntax.Name, symbol.Kind);
                return null;
            case var symbol:
                var part = Part(symbol, syntax, scope, rank);
                return part is null || !MayRead(symbol, syntax.Span, scope) ? null : part is Read read ? Substitute(read) : part;
        }
    }

    /// <summary>An element of a symbol, the whole of it, or an output of the call that it names.</summary>
    private Expression? Part(Symbol symbol, ReferenceSyntax syntax, Scope scope, int rank, Read? via = null)
    {
        if (symbol.Analysis is { } analysis && syntax.Member is { } member)
            return Element(symbol, syntax, scope, via) is { } call ? Output(call, analysis, member, scope, rank) : null;
        if (syntax.Member is not null)
            errors.HasNoMembers(syntax.Member.Name, symbol.Name);
        else if (symbol.NamesCall)
            errors.NamesCall(syntax.Name, symbol.Analysis!);
        else if (rank > 0 && syntax.Indices.Length == 0)
            return new Read(symbol, [], syntax.Name.Span.Start, via);
        else
            return Element(symbol, syntax, scope, via);
        return null;
    }

    private bool MayRead(Symbol symbol, TextSpan span, Scope scope)
    {
        bool mayRead = symbol.IsConstant || symbol.IsTransient || scope.Place switch
        {
            Place.Function => false,
            Place.Coupling => true,
            _ => !symbol.IsCoupling && (symbol.Container is null || symbol.Container == scope.Subsystem),
        };
        if (!mayRead)
            errors.NotVisible(span, symbol, scope.Place);
        return mayRead;
    }

    private Expression? Member(Symbol subsystem, ReferenceSyntax syntax, ReferenceSyntax member, Scope scope, int rank)
    {
        var via = Element(subsystem, syntax, scope);
        if (!subsystem.Members.TryGetValue(member.Name.Text, out var symbol))
        {
            errors.UnknownMember(member.Name, subsystem);
            return null;
        }

        symbols.Use(member.Name, symbol);
        if (via is null)
            return null;
        if (subsystem != scope.Subsystem)
            return MayRead(symbol, syntax.Span, scope) ? Part(symbol, member, scope, rank, via) : null;

        var ranges = ((SubsystemSyntax)subsystem.Declaration!).Indexing?.Ranges ?? [];
        if (via.Children.Zip(ranges).All(pair => pair.First is Read index && index.Symbol.Span == pair.Second.Index?.Span))
            return Part(symbol, member, scope, rank);
        if (symbol.IsConstant)
            errors.SiblingParam(syntax.Span, symbol);
        else
            errors.NotVisible(syntax.Span, symbol, scope.Place);
        return null;
    }

    private Symbol Column(Symbol table, NameSyntax name)
    {
        if (!table.Members.TryGetValue(name.Text, out var column))
            table.Members[name.Text] = column = symbols.Record(new Symbol(SymbolKind.Column, name, table.Declaration) { Rank = 1, IsConstant = true, Container = table });
        return symbols.Use(name, column);
    }
}
