using AlcLang.Compiler.Semantics;
using AlcLang.Compiler.Syntax;

namespace AlcLang.Compiler.Emit;

/// <summary>Writes the members of a definition that state the model to the builder.</summary>
internal abstract class DeclarationWriter(SyntaxTree tree, CheckedModel model, KernelWriter kernels)
{
    public KernelWriter Kernels => kernels;

    /// <summary>The C# expression for the object that builds the top level.</summary>
    public abstract string NewTop { get; }

    protected CheckedModel Model => model;

    protected ModelNames ModelNames { get; } = new();

    protected List<SubsystemDefinition> Subsystems { get; } = [.. model.Statements.OfType<SubsystemDefinition>()];

    public abstract void Write(CodeWriter code);

    /// <summary>The symbols that statements define, with the columns of tables.</summary>
    protected static IEnumerable<Symbol> SymbolsOf(IEnumerable<Statement> statements) => statements
        .OfType<Definition>()
        .SelectMany(definition => definition is TableDefinition
            ? [definition.Symbol, .. definition.Symbol.Members.Values]
            : new[] { definition.Symbol });

    protected void WriteStatement(CodeWriter code, Statement statement, Locals locals, Symbol? subsystem)
    {
        var constants = new ConstantWriter(ModelNames, locals, subsystem);
        var quantities = new QuantityWriter(code, constants, kernels, tree.Lines) { IsInFamily = subsystem is { Rank: > 0 } };
        new StatementWriter(code, constants, quantities, tree.Lines, ModelNames).Write(statement);
    }

    /// <summary>The methods that serve functions' calls on constants.</summary>
    protected void WriteFunctions(CodeWriter code, IEnumerable<Statement> statements, Names members)
    {
        foreach (var function in statements.OfType<FunctionDefinition>().Where(function => function.Symbol.HasMethod))
        {
            var constants = new ConstantWriter(ModelNames, new Locals(members), null);
            var parameters = function.Parameters.Select(parameter => "double " + constants.Introduce(parameter));
            code.Line();
            code.Line(Comment(function));
            code.Open($"public double {ModelNames.Identifiers[function.Symbol]}({string.Join(", ", parameters)})");
            code.Line($"model.Spend({ConstantWriter.StepsOf(function.Body.Size)}, at: {function.Symbol.Span.Start});");
            new QuantityWriter(code, constants, kernels, tree.Lines).Steps.Write(function.Body);
            code.Line($"return {constants.Write(function.Body.Result)};");
            code.Close();
        }
    }

    /// <summary>The call that names all that may be set, with its lists written by <paramref name="array"/>.</summary>
    protected string Settable(Func<IEnumerable<string>, string> array)
    {
        var scalars = model.Symbols.Where(symbol => symbol is { Kind: SymbolKind.Param, Rank: 0 });
        var arrays = model.Symbols.Where(symbol => symbol is { Kind: SymbolKind.Param, Rank: > 0, Container: null });
        var tables = model.Symbols.Where(symbol => symbol.Kind == SymbolKind.Table);
        return $"model.Settable({List(scalars)}, {List(arrays)}, {List(tables)});";

        string List(IEnumerable<Symbol> symbols) => array(symbols.Select(StatementWriter.SettingName));
    }

    protected string Comment(Statement statement) => CSharp.Comment(tree, statement.Syntax);
}
