using AlcLang.Compiler.Syntax;
using AlcLang.LanguageServer.Documents;
using AlcLang.LanguageServer.Protocol;

namespace AlcLang.LanguageServer.Features;

/// <summary>The statements of a file, with those of each block below it.</summary>
internal static class Outline
{
    /// <summary>As a tree of <see cref="DocumentSymbol"/>, or for an editor without those a list of <see cref="SymbolInformation"/>.</summary>
    public static object[] Of(FileText file, ClientCapabilities client)
    {
        var tree = Entries(file, file.Syntax.Statements, isTop: true).Select(Fitted);
        return client.NestsSymbols ? [.. tree] : [.. tree.SelectMany(symbol => Listed(symbol, container: null))];

        DocumentSymbol Fitted(DocumentSymbol symbol) =>
            symbol with { Kind = client.Fit(symbol.Kind), Children = Array.ConvertAll(symbol.Children, Fitted) };

        IEnumerable<SymbolInformation> Listed(DocumentSymbol symbol, string? container) => symbol.Children
            .SelectMany(child => Listed(child, symbol.Name))
            .Prepend(new SymbolInformation(symbol.Name, symbol.Kind, new Location(file.Uri, symbol.Range), container));
    }

    // A block within a block is an error, and may nest deeper than JSON is written.
    private static DocumentSymbol[] Entries(FileText file, StatementSyntax[] statements, bool isTop) =>
        [.. statements.Select(statement => Entry(file, statement, isTop)).OfType<DocumentSymbol>()];

    private static DocumentSymbol? Entry(FileText file, StatementSyntax statement, bool isTop)
    {
        var keyword = new NameSyntax(file.Syntax.TextOf(statement.Keyword), statement.Keyword);
        (NameSyntax? Name, OutlineKind Kind, StatementSyntax[] Body) entry = statement switch
        {
            HeaderSyntax header => (header.Name, OutlineKind.Module, []),
            UnitDeclarationSyntax unit => (unit.Name, OutlineKind.TypeParameter, []),
            ParamSyntax param => (param.Name, OutlineKind.Constant, []),
            TableSyntax table => (table.Name, OutlineKind.Struct, []),
            VariableSyntax variable => (variable.Name, OutlineKind.Variable, []),
            LetSyntax let => (let.Name, OutlineKind.Property, []),
            FunctionSyntax function => (function.Name, OutlineKind.Function, []),
            ExternSyntax analysis => (analysis.Name, OutlineKind.Function, []),
            SubsystemSyntax subsystem => (subsystem.Name, OutlineKind.Class, subsystem.Body),
            CouplingSyntax coupling => (keyword, OutlineKind.Namespace, coupling.Body),
            CoordinationSyntax => (keyword, OutlineKind.Namespace, []),
            ObjectiveSyntax => (keyword, OutlineKind.Operator, []),
            ConstraintSyntax constraint => (constraint.Name ?? keyword, OutlineKind.Boolean, []),
            _ => default,
        };
        return entry.Name is not { Text: not "" } name ? null : new DocumentSymbol(
            name.Text, name == keyword ? "" : keyword.Text, entry.Kind, file.RangeOf(statement.Span), file.RangeOf(name.Span),
            isTop ? Entries(file, entry.Body, isTop: false) : []);
    }
}
