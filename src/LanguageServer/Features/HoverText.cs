using System.Globalization;
using AlcLang.Compiler.Semantics;
using AlcLang.Compiler.Syntax;
using AlcLang.LanguageServer.Documents;
using AlcLang.LanguageServer.Protocol;
using AlcLang.Runtime.Units;
using static System.FormattableString;

namespace AlcLang.LanguageServer.Features;

/// <summary>A name's declaration, then what is known of it: from its data if the model is bound, or else from the text.</summary>
internal static class HoverText
{
    private const int MostListed = 8;

    public static Hover? At(Document document, int offset, bool isMarkdown) => Find(document, offset) is { } help
        ? new Hover(isMarkdown ? help.AsMarkdown() : help.AsPlainText(), document.RangeOf(help.Span))
        : null;

    private static Help? Find(Document document, int offset)
    {
        if (document.Model.Names.At(offset) is { Symbol: var symbol } name)
            return new Help(name.Span, SymbolText.Declaration(document.Model, symbol), SymbolText.Kind(symbol), [.. Facts(document, symbol)]);

        if (UnitHelp.NameAt(document, offset) is { } unitName)
            return UnitsOf(document).Find(unitName.Text) is { } unit ? new Help(unitName.Span, unitName.Text, "unit", [Size(unit)]) : null;

        var span = document.Syntax.Tokens.LastOrDefault(token => token.IsName() && token.Span.Start <= offset).Span;
        if (offset > span.End || !Builtins.Names.Contains(document.Syntax.TextOf(span)))
            return null;
        var (form, meaning) = BuiltinHelp.Of(document.Syntax.TextOf(span));
        return new Help(span, form, Kind: null, [meaning]);
    }

    private static IEnumerable<string> Facts(Document document, Symbol symbol)
    {
        if (symbol.Kind == SymbolKind.Unit && UnitsOf(document).Find(symbol.Name) is { } own)
            yield return Size(own);
        else if (symbol.UnitText is { } text)
            yield return $"Unit: `{text}`" + (UnitsOf(document).TryParse(text, out var unit, out _) ? KindOf(unit) : "");
        if (symbol is { Kind: SymbolKind.Param, Container: null } && document.Model.Binding?.Params.GetValueOrDefault(symbol.Name) is [_, ..] values)
            yield return $"Value: {List([.. values.Take(MostListed).Select(Print)], values.Length)}";
        if (symbol.Kind == SymbolKind.Table && DeclaredTable.Columns(document.Model, (TableSyntax)symbol.Declaration!).ToArray() is [_, ..] columns)
            yield return $"Columns: {List(columns, columns.Length)}";
        if (symbol.Declaration is not VariableSyntax declaration)
            yield break;

        var facts = document.Model.Binding?.Variables.GetValueOrDefault(symbol.Span.Start);
        if (facts is not null)
            yield return $"Bounds: `[{Print(facts.Lower)}, {Print(facts.Upper)}]`, start `{Print(facts.Start)}`" + (facts.Count > 1 ? Invariant($", over {facts.Count} elements") : "");
        else if (declaration is { Lower: null, Catalogue: null, IsBroken: false })
            yield return "Bounds: `[-inf, inf]`";
        if (symbol.Kind == SymbolKind.Shared)
            yield return facts is null ? SharingInText(document, symbol) : Sharing([.. facts.Readers.Take(MostListed).Select(reader => reader.ToString())], facts.Readers.Length, facts.IsReadByCoupling);
    }

    private static UnitScope UnitsOf(Document document) => document.Model.Compilation.Model.Units;

    private static string Size(Unit unit) => $"Size: `{UnitHelp.SizeOf(unit)}`{KindOf(unit)}";

    private static string KindOf(Unit unit) => DimensionNames.QuantityOf(unit.Dimension) is { } quantity ? $", {quantity}" : "";

    /// <summary>The subsystems that name a variable, or a top-level let that reads it.</summary>
    private static string SharingInText(Document document, Symbol shared)
    {
        HashSet<Symbol> behind = [shared];
        List<string> readers = [];
        bool isReadByCoupling = false;
        foreach (var statement in document.Syntax.Statements.OrderBy(statement => document.Model.RouteTo(statement.Span.Start), CheckedFiles.RouteOrder))
        {
            bool reads = document.Model.Names.Within(statement.Span).Any(name => behind.Contains(name.Symbol));
            if (reads && statement is LetSyntax let && document.Model.Names.At(let.Name.Span.Start) is { } declared)
                behind.Add(declared.Symbol);
            if (reads && statement is SubsystemSyntax subsystem)
                readers.Add(subsystem.Name.Text + (subsystem.Indexing is null ? "" : "[...]"));
            isReadByCoupling |= reads && statement is CouplingSyntax;
        }

        return Sharing([.. readers], readers.Count, isReadByCoupling);
    }

    private static string Sharing(string[] first, int count, bool isReadByCoupling) => count == 0
        ? isReadByCoupling ? "Read by the coupling functions alone" : "No subsystem reads it"
        : $"Shared by {List(first, count)}" + (isReadByCoupling ? "; the coupling functions read it too" : "");

    private static string List(string[] first, int count) =>
        string.Join(", ", first.Take(MostListed).Select(item => $"`{item}`")) + (count > MostListed ? Invariant($" and {count - MostListed} more") : "");

    private static string Print(Spread spread) => spread.Least == spread.Most ? Print(spread.Least) : $"{Print(spread.Least)} to {Print(spread.Most)}";

    private static string Print(double value) =>
        double.IsInfinity(value) ? value > 0 ? "inf" : "-inf" : value.ToString("g10", CultureInfo.InvariantCulture);
}
