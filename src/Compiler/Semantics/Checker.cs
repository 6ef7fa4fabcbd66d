using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Semantics;

/// <summary>Checks a model's statements, in order.</summary>
internal sealed partial class Checker
{
    private readonly SourceText source;
    private readonly SemanticErrors errors;
    private readonly SymbolTable symbols;
    private readonly ExpressionChecker expressions;
    private int statementCount;

    private Checker(ModelSyntax files)
    {
        var tree = files.Whole;
        source = tree.Source;
        errors = new SemanticErrors(new DiagnosticBag(tree.Source, tree.Lines, new Allowances(tree)));
        symbols = new SymbolTable(errors, files.Statements) { IsIncomplete = files.IsIncomplete };
        expressions = new ExpressionChecker(symbols, errors);
    }

    public static CheckedModel Check(ModelSyntax files, int contractVersion) => DeepStack.Run(() =>
    {
        var checker = new Checker(files);
        var tree = files.Main;
        var header = tree.Statements.FirstOrDefault() as HeaderSyntax;
        if (header is null && tree.Diagnostics.Count == 0)
            checker.errors.MissingHeader(tree.Statements.FirstOrDefault()?.Keyword ?? default);
        List<Statement> statements = [];
        checker.CheckBlock(files.Statements, checker.symbols.Top, statements);
        checker.errors.Bag.IsSilent = false;
        if (contractVersion >= ModelDefinition.FirstVersionWithKinks)
            new KinkScreen(checker.errors).Screen(statements);
        return new CheckedModel(header?.Name.Text ?? "", statements, checker.symbols.Symbols, checker.symbols.References, checker.errors.Bag.Diagnostics)
        {
            ContractVersion = contractVersion,
        };
    });

    /// <summary>Where a statement belongs, or null if it is there.</summary>
    private static string? HomeOf(StatementSyntax statement, Place place) => statement switch
    {
        HeaderSyntax => "once, at the start of the file",
        ReturnSyntax => "at the end of a function",
        LinkSyntax or OwnerSyntax => place == Place.Coordination ? null : "in the block of 'coordination'",
        VariableSyntax { IsShared: false } => place == Place.Subsystem ? null : "in a subsystem; a variable that several read is declared 'shared' at the top level",
        ObjectiveSyntax or ConstraintSyntax => place is Place.Subsystem or Place.Coupling ? null : "in a subsystem, or in 'coupling { ... }'",
        ParamSyntax or LetSyntax when place != Place.Coordination => null,
        _ => place == Place.Top ? null : "at the top level, outside every block",
    };

    private void CheckBlock(StatementSyntax[] block, Scope scope, List<Statement> statements)
    {
        foreach (var syntax in block)
        {
            errors.Bag.IsSilent = syntax.IsBroken;
            if (HomeOf(syntax, scope.Place) is { } home)
            {
                // It is still checked, in silence, so that its name does not turn up as unknown.
                errors.Misplaced(syntax.Keyword, home);
                errors.Bag.IsSilent = true;
            }

            if (++statementCount == Limits.Statements + 1)
                errors.TooManyStatements(syntax.Keyword);
            if (syntax is CouplingSyntax coupling)
                CheckBlock(coupling.Body, new Scope(symbols.Top, Place.Coupling), statements);
            else if (syntax is CoordinationSyntax coordination)
                Coordination(coordination, statements);
            else if (CheckStatement(syntax, scope) is { } statement)
                statements.Add(statement);
        }
    }

    private Statement? CheckStatement(StatementSyntax statement, Scope scope) => statement switch
    {
        ParamSyntax param => Param(param, scope),
        TableSyntax table => Table(table),
        FunctionSyntax function => expressions.Define(function),
        ExternSyntax analysis => new ExternChecker(symbols, expressions, errors).Check(analysis, source.FileAt(analysis.Span.Start)),
        VariableSyntax variable => Variable(variable, scope),
        LetSyntax let => Let(let, scope),
        SubsystemSyntax subsystem => Subsystem(subsystem),
        ObjectiveSyntax objective => Objective(objective, scope),
        ConstraintSyntax constraint => Constraint(constraint, scope),
        LinkSyntax link => Link(link, scope.Inner()),
        OwnerSyntax owner => Owner(owner, scope.Inner()),
        _ => null,
    };

    private Symbol Declare(SymbolKind kind, NameSyntax name, StatementSyntax syntax, Loop? loop, Scope scope, bool isConstant, Symbol? analysis = null)
    {
        var subsystem = kind == SymbolKind.Shared || syntax is VariableSyntax && scope.Place != Place.Subsystem ? null : scope.Subsystem;
        var symbol = new Symbol(kind, name, syntax)
        {
            Rank = loop?.Ranges.Length ?? 0,
            IsConstant = isConstant,
            Analysis = analysis,
            IsCoupling = scope.Place == Place.Coupling && kind == SymbolKind.Let,
            Container = subsystem,
        };
        if (subsystem is not null && subsystem.Members.TryAdd(name.Text, symbol) && symbols.Top.FindHere(name.Text) is { Kind: SymbolKind.Shared or SymbolKind.Let, IsCoupling: false } hidden)
            errors.Hides(symbol, hidden);
        return symbols.Declare(subsystem is null ? symbols.Top : scope, symbol);
    }

    private Definition Param(ParamSyntax syntax, Scope scope)
    {
        var inner = scope.Inner();
        var loop = expressions.Loop(syntax.Indexing, inner);
        if (syntax.Value is not ListSyntax list)
        {
            var value = expressions.Constant(syntax.Value, inner, "a param");
            return new ParamDefinition(Declare(SymbolKind.Param, syntax.Name, syntax, loop, scope, isConstant: true), loop, value);
        }

        List<int> shape = [];
        List<Expression> values = [];
        if (loop is null)
        {
            errors.ListWithoutIndices(syntax.Name, list.Items.Length);
            syntax = syntax with { IsBroken = true };
        }
        else if (!Flatten(list, loop.Ranges.Length, scope, shape, values))
        {
            errors.ListDepth(list.Span, syntax.Name, loop.Ranges.Length);
        }

        return new ListDefinition(Declare(SymbolKind.Param, syntax.Name, syntax, loop, scope, isConstant: true), loop, [.. shape], [.. values]);
    }

    /// <summary>Returns whether the lists are nested as deep as the array has indices.</summary>
    private bool Flatten(ListSyntax list, int rank, Scope scope, List<int> shape, List<Expression> values)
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
                values.Add(list.Loop is null ? expressions.Constant(item, scope, "a param") : Number.Zero);
            shape[entry] += values.Count > before ? 1 : 0;
        }

        if (shape[entry] == 0)
            shape.RemoveAt(entry);
        return true;
    }

    private TableDefinition Table(TableSyntax syntax)
    {
        if (syntax.Provider is not { Kind.Text: "csv", Arguments: [not ""] } || syntax.Provider.Arguments[0].Contains('\0'))
            errors.UnknownProvider(syntax.Provider.Kind, "csv(\"file.csv\")");
        var symbol = symbols.Declare(symbols.Top, new Symbol(SymbolKind.Table, syntax.Name, syntax) { IsConstant = true });
        return new TableDefinition(symbol, source.FileAt(syntax.Span.Start).FromMainFolder(syntax.Provider.Arguments.FirstOrDefault("")));
    }

    private VariableDefinition Variable(VariableSyntax syntax, Scope scope)
    {
        var inner = scope.Inner();
        var loop = expressions.Loop(syntax.Indexing, inner);
        var (lower, upper) = (Optional(syntax.Lower, inner, "a bound"), Optional(syntax.Upper, inner, "a bound"));
        var (start, scale) = (Optional(syntax.Start, inner, "a start"), Optional(syntax.Scale, inner, "a scale"));
        if (syntax is { Lower: NumberSyntax or UnarySyntax { Operand: NumberSyntax }, Upper: NumberSyntax or UnarySyntax { Operand: NumberSyntax } }
            && lower is Number least && upper is Number most && least.Value > most.Value)
        {
            errors.CrossedBounds(syntax.Lower.Span with { End = syntax.Upper.Span.End }, syntax.Name, least.Value, most.Value);
        }

        var symbol = Declare(syntax.IsShared ? SymbolKind.Shared : SymbolKind.Variable, syntax.Name, syntax, loop, scope, isConstant: false);
        return new VariableDefinition(symbol, loop, lower, upper, start, scale);
    }

    private Expression? Optional(ExpressionSyntax? syntax, Scope scope, string role) => syntax is null ? null : expressions.Constant(syntax, scope, role);

    private LetDefinition Let(LetSyntax syntax, Scope scope)
    {
        var inner = scope.Inner();
        var loop = expressions.Loop(syntax.Indexing, inner);
        var value = expressions.ValueOrCall(syntax.Value, inner);
        var symbol = Declare(SymbolKind.Let, syntax.Name, syntax, loop, scope, value.IsConstant, ExpressionChecker.AnalysisOf(value));
        return new LetDefinition(symbol, loop, value);
    }

    private SubsystemDefinition Subsystem(SubsystemSyntax syntax)
    {
        var symbol = new Symbol(SymbolKind.Subsystem, syntax.Name, syntax) { Rank = syntax.Indexing?.Ranges.Length ?? 0, IsConstant = true };
        var scope = new Scope(symbols.Top, Place.Subsystem, symbol);
        var loop = expressions.Loop(syntax.Indexing, scope, symbol);
        symbols.Declare(symbols.Top, symbol);
        var parent = syntax.Parent is null ? null : Named(syntax.Parent, SymbolKind.Subsystem, scope);
        List<Statement> body = [];
        CheckBlock(syntax.Body, scope, body);
        return new SubsystemDefinition(symbol, loop, parent, body);
    }
}
