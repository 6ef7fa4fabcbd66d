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
    private readonly UnitChecker units;
    private readonly ExpressionChecker expressions;
    private int statementCount;

    private Checker(ModelSyntax files)
    {
        var tree = files.Whole;
        source = tree.Source;
        errors = new SemanticErrors(new DiagnosticBag(tree.Source, tree.Lines, new Allowances(tree)));
        symbols = new SymbolTable(errors, files.Statements) { IsIncomplete = files.IsIncomplete };
        units = new UnitChecker(symbols, errors);
        expressions = new ExpressionChecker(symbols, units, errors);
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
            ObjectiveUnit = checker.objectiveUnit?.Label,
            Units = checker.units.Names.Scope,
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
        UnitDeclarationSyntax unit => Unit(unit, scope),
        ParamSyntax param => Param(param, scope),
        TableSyntax table => Table(table),
        FunctionSyntax function => expressions.Define(function),
        ExternSyntax analysis => new ExternChecker(symbols, expressions, units, errors).Check(analysis, source.FileAt(analysis.Span.Start)),
        VariableSyntax variable => Variable(variable, scope),
        LetSyntax let => Let(let, scope),
        SubsystemSyntax subsystem => Subsystem(subsystem),
        ObjectiveSyntax objective => Objective(objective, scope),
        ConstraintSyntax constraint => Constraint(constraint, scope),
        LinkSyntax link => Link(link, scope.Inner()),
        OwnerSyntax owner => Owner(owner, scope.Inner()),
        _ => null,
    };

    private UnitStatement Unit(UnitDeclarationSyntax syntax, Scope scope)
    {
        if (syntax.Value is not { } value)
            return units.Names.Declare(syntax, null);

        // In 'unit knot = nmi / h' the fault is the form, and not that its names are unknown.
        bool lacksBrackets = value.Mentions(name => units.Names.Scope.Find(name) is not null && !Builtins.Names.Contains(name));
        return units.Names.Declare(syntax, lacksBrackets ? new Number(double.NaN) : expressions.Value(value, scope));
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
