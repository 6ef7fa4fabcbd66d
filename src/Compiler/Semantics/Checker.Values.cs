using AlcLang.Compiler.Syntax;

namespace AlcLang.Compiler.Semantics;

/// <summary>Params, tables, variables and lets.</summary>
internal sealed partial class Checker
{
    private const string TableForms = "csv(\"file.csv\")  or  excel(\"file.xlsx\", \"Sheet\")";

    private static Symbol NewSymbol(Head head, bool isConstant, ValueUnit unit, Symbol? analysis = null) => new(head.Kind, head.Name, head.Syntax)
    {
        Rank = head.Loop?.Ranges.Length ?? 0,
        IsConstant = isConstant,
        Unit = unit.Named,
        Analysis = analysis,
        IsCoupling = head.Scope.Place == Place.Coupling && head.Kind == SymbolKind.Let,
        Container = head.Subsystem,
    };

    private Head Begin(SymbolKind kind, NameSyntax name, StatementSyntax syntax, IndexingSyntax? indexing, Scope scope)
    {
        var inner = scope.Inner();
        return new Head(kind, name, syntax, expressions.Loop(indexing, inner), scope, inner);
    }

    private Symbol Declare(Symbol symbol, Scope scope)
    {
        if (symbol.Container?.Members.TryAdd(symbol.Name, symbol) == true
            && symbols.Top.FindHere(symbol.Name) is { Kind: SymbolKind.Shared or SymbolKind.Let, IsCoupling: false } hidden)
        {
            errors.Hides(symbol, hidden);
        }

        return symbols.Declare(symbol.Container is null ? symbols.Top : scope, symbol);
    }

    /// <summary>Declares a name for a value, which may read that name's earlier elements.</summary>
    /// <param name="head">The declaration.</param>
    /// <param name="syntax">The value.</param>
    /// <param name="declared">The unit after the colon, if there is one.</param>
    /// <param name="check">Checks the value, and gives it in the unit that the name is to have.</param>
    private (Symbol Symbol, Expression Value) Define(Head head, ExpressionSyntax syntax, ValueUnit? declared, Func<Expression> check)
    {
        Symbol SymbolFor(Expression value) => NewSymbol(head, value.IsConstant, value.Unit, ExpressionChecker.AnalysisOf(value));

        // A name that means something already keeps that meaning.
        if (head.Loop is null || head.Inner.Find(head.Name.Text) is not null || !syntax.Mentions(head.Name.Text))
        {
            var value = check();
            return (Declare(SymbolFor(value), head.Scope), value);
        }

        // Whether it is constant, and in which unit, follows from all that it reads but itself.
        head.Inner.Recurrence = NewSymbol(head, true, declared ?? ValueUnit.Unknown, ExpressionChecker.CalledAnalysis(syntax, head.Inner));
        var trial = expressions.Trial(check);
        var symbol = head.Inner.Recurrence = SymbolFor(trial.Unit.Fit == UnitFit.Unknown ? trial.In(declared ?? ValueUnit.Plain) : trial);
        var element = units.Converter.To(symbol.Unit, new Operand(check(), syntax.Span), $"'{symbol.Name}'");
        return (Declare(symbol, head.Scope), element);
    }

    private LetDefinition Let(LetSyntax syntax, Scope scope)
    {
        var head = Begin(SymbolKind.Let, syntax.Name, syntax, syntax.Indexing, scope);
        if (syntax.Value is ListSyntax list && head.Loop is not null)
            return ListedLet(head, syntax, list);
        var (symbol, value) = Define(head, syntax.Value, units.Names.Find(syntax.Unit), () =>
        {
            var value = new Operand(expressions.ValueOrCall(syntax, head.Inner), syntax.Value.Span);
            return syntax.Unit is null ? Settle(value, value.Unit.Coherent, syntax.Name) : value.Value;
        });
        return new LetDefinition(symbol, head.Loop, value);
    }

    private LetDefinition ListedLet(Head head, LetSyntax syntax, ListSyntax list)
    {
        var items = expressions.Listed(syntax, list, head.Loop!, head.Scope);
        var indices = Array.ConvertAll(head.Loop!.Ranges, range => (Expression)new Read(range.Index, []));
        var item = new Operand(new Read(items.Parameter, indices, list.Span.Start), list.Span);
        var value = syntax.Unit is null ? Settle(item, item.Unit.Coherent, syntax.Name) : item.Value;
        var symbol = Declare(NewSymbol(head, value.IsConstant, value.Unit), head.Scope);
        return new LetDefinition(symbol, head.Loop, new Block([items.Parameter], [items], value)) { IsListed = true };
    }

    /// <summary>A value in the unit that its name takes for want of a declared one.</summary>
    private Expression Settle(Operand value, ValueUnit unit, NameSyntax name) =>
        units.Converter.To(unit.IsSumOfPoints ? unit.Step : unit, value, $"'{name.Text}'");

    private Definition Param(ParamSyntax syntax, Scope scope)
    {
        var head = Begin(SymbolKind.Param, syntax.Name, syntax, syntax.Indexing, scope);
        var declared = units.Names.Find(syntax.Unit);
        if (syntax.Value is ListSyntax list)
            return ListedParam(head, list, declared);
        var (symbol, value) = Define(head, syntax.Value, declared, () =>
        {
            var value = new Operand(expressions.Constant(syntax.Value, head.Inner, "a param"), syntax.Value.Span);
            return declared is null
                ? Settle(value, value.Unit.Labelled, syntax.Name)
                : units.Converter.ToOwn(declared, value, $"'{syntax.Name.Text}'").In(declared);
        });
        return new ParamDefinition(symbol, head.Loop, value);
    }

    private ListDefinition ListedParam(Head head, ListSyntax list, ValueUnit? declared)
    {
        List<int> shape = [];
        List<Operand> items = [];
        if (head.Loop is null)
        {
            errors.ListWithoutIndices(head.Name, list.Items.Length);
            head = head with { Syntax = head.Syntax with { IsBroken = true } };
        }
        else if (!Flatten(list, head.Loop.Ranges.Length, head.Scope, shape, items))
        {
            errors.ListDepth(list.Span, head.Name, head.Loop.Ranges.Length);
        }

        var (values, unit) = declared is null && items.Count > 0
            ? units.Algebra.Unify([.. items], UnitAlgebra.Listing, isReported: true)
            : new([.. items.Select(item => units.Converter.ToOwn(declared!, item, $"'{head.Name.Text}'"))], declared ?? ValueUnit.Plain);
        return new ListDefinition(Declare(NewSymbol(head, isConstant: true, unit), head.Scope), head.Loop, [.. shape], values);
    }

    /// <summary>Returns whether the lists are nested as deep as the array has indices.</summary>
    private bool Flatten(ListSyntax list, int rank, Scope scope, List<int> shape, List<Operand> values)
    {
        if (list.Loop is not null)
            errors.LoopInValues(list.Loop.Span);
        int entry = shape.Count;
        shape.Add(0);
        foreach (var item in list.Items)
        {
            int before = values.Count;
            if (item is ListSyntax inner ? rank == 1 || !Flatten(inner, rank - 1, scope, shape, values) : rank > 1)
                return false;
            if (rank == 1)
                values.Add(new Operand(list.Loop is null ? expressions.Constant(item, scope, "a param") : Number.Zero, item.Span));
            shape[entry] += values.Count > before ? 1 : 0;
        }

        if (shape[entry] == 0)
            shape.RemoveAt(entry);
        return true;
    }

    private TableDefinition Table(TableSyntax syntax)
    {
        var (kind, arguments) = syntax.Provider;
        if ((kind.Text, arguments) is not (("csv" or "excel", [not ""]) or ("excel", [not "", not ""])) || arguments[0].Contains('\0'))
            errors.UnknownProvider(kind, TableForms);
        var table = symbols.Declare(symbols.Top, new Symbol(SymbolKind.Table, syntax.Name, syntax) { IsConstant = true });
        var columns = new Scope(null, Place.Top);
        foreach (var port in syntax.Columns)
        {
            if (port.Indexing is not null)
                errors.IndexedColumn(port.Indexing.Span, port.Name);
            var column = new Symbol(SymbolKind.Column, port.Name, syntax)
            {
                Rank = 1,
                IsConstant = true,
                Container = table,
                Unit = units.Declared(port.Unit),
            };
            table.Members.TryAdd(column.Name, symbols.Declare(columns, column));
        }

        string path = source.FileAt(syntax.Span.Start).FromMainFolder(arguments.FirstOrDefault(""));
        return new TableDefinition(table, path, IsWorkbook: kind.Text == "excel", Sheet: arguments.ElementAtOrDefault(1));
    }

    private VariableDefinition Variable(VariableSyntax syntax, Scope scope)
    {
        var head = Begin(syntax.IsShared ? SymbolKind.Shared : SymbolKind.Variable, syntax.Name, syntax, syntax.Indexing, scope);
        var unit = units.Declared(syntax.Unit);
        var (lower, upper) = (Clause(syntax.Lower, "a bound"), Clause(syntax.Upper, "a bound"));
        var (start, scale) = (Clause(syntax.Start, "a start"), Scale(syntax.Scale, head.Inner, unit, syntax.Name));
        if (syntax is { Lower: NumberSyntax or UnarySyntax { Operand: NumberSyntax }, Upper: NumberSyntax or UnarySyntax { Operand: NumberSyntax } }
            && lower is Number least && upper is Number most && least.Value > most.Value)
        {
            errors.CrossedBounds(syntax.Lower.Span with { End = syntax.Upper.Span.End }, syntax.Name, least.Value, most.Value);
        }

        var catalogue = syntax.Catalogue is null ? null : Catalogue(syntax.Catalogue, head, unit);
        return new VariableDefinition(Declare(NewSymbol(head, isConstant: false, unit), scope), head.Loop, lower, upper, start, scale)
        {
            IsInteger = syntax.IsInteger,
            Catalogue = catalogue,
        };

        Expression? Clause(ExpressionSyntax? value, string role) => Own(value, head.Inner, role, unit, syntax.Name);
    }

    private CatalogueValues Catalogue(ListSyntax list, Head head, ValueUnit unit)
    {
        var inner = head.Inner.Inner();
        var loop = expressions.Loop(list.Loop, inner);
        return new CatalogueValues(Array.ConvertAll(list.Items, item => Own(item, inner, "a catalogue", unit, head.Name)!), loop);
    }

    /// <summary>A bound or a start, in the unit of what it belongs to.</summary>
    private Expression? Own(ExpressionSyntax? syntax, Scope scope, string role, ValueUnit unit, NameSyntax owner) => syntax is null
        ? null
        : units.Converter.ToOwn(unit, new Operand(expressions.Constant(syntax, scope, role), syntax.Span), $"{role} of '{owner.Text}'");

    /// <summary>A scale is a size, so one of 10 [degC] is ten degrees.</summary>
    private Expression? Scale(ExpressionSyntax? syntax, Scope scope, ValueUnit unit, NameSyntax owner)
    {
        if (syntax is null)
            return null;
        var size = expressions.Constant(syntax, scope, "a scale");
        return units.Converter.ToOwn(unit.Step, new Operand(size.In(size.Unit.Step), syntax.Span), $"the scale of '{owner.Text}'");
    }

    /// <summary>A declaration up to its value. <c>Inner</c> is <c>Scope</c> with the indices of the declaration.</summary>
    private sealed record Head(SymbolKind Kind, NameSyntax Name, StatementSyntax Syntax, Loop? Loop, Scope Scope, Scope Inner)
    {
        /// <summary>The one that it belongs to. A misplaced variable belongs to none.</summary>
        public Symbol? Subsystem =>
            Kind == SymbolKind.Shared || (Syntax is VariableSyntax && Scope.Place != Place.Subsystem) ? null : Scope.Subsystem;
    }
}
