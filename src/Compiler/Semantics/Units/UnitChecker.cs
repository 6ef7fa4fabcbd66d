using AlcLang.Compiler.Syntax;

namespace AlcLang.Compiler.Semantics;

/// <summary>The parts that check one model's units.</summary>
internal sealed class UnitChecker
{
    public UnitChecker(SymbolTable symbols, SemanticErrors semanticErrors)
    {
        Errors = new UnitErrors(semanticErrors.Bag, symbols);
        Names = new UnitNames(symbols, semanticErrors, Errors);
        Converter = new UnitConverter(symbols, Errors);
        Algebra = new UnitAlgebra(Converter, Errors);
    }

    public UnitErrors Errors { get; }

    public UnitNames Names { get; }

    public UnitConverter Converter { get; }

    public UnitAlgebra Algebra { get; }

    /// <summary>The unit after a declaration's colon. Without one it is dimensionless.</summary>
    public ValueUnit Declared(UnitSyntax? syntax) => Names.Find(syntax) ?? ValueUnit.Plain;
}
