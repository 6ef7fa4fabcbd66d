using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Units;

namespace AlcLang.Compiler.Semantics;

/// <summary>Declares the model's own units, and looks up those that it writes.</summary>
internal sealed class UnitNames(SymbolTable symbols, SemanticErrors semanticErrors, UnitErrors errors)
{
    private readonly Dictionary<string, Symbol> declared = [];

    // A function's body is read again at each call, by when a name in it may have been hidden.
    private readonly Dictionary<UnitSyntax, ValueUnit> known = new(ReferenceEqualityComparer.Instance);

    public UnitScope Scope { get; } = new();

    /// <summary>The unit that is written, or null if none is.</summary>
    public ValueUnit? Find(UnitSyntax? syntax)
    {
        if (syntax is null)
            return null;
        if (known.TryGetValue(syntax, out var unit))
            return unit;
        unit = Resolve(syntax);
        if (!errors.Bag.IsSilent)
            known[syntax] = unit;
        return unit;
    }

    /// <summary>Declares a new dimension, or with a <paramref name="value"/> a name for a multiple.</summary>
    public UnitStatement Declare(UnitDeclarationSyntax syntax, Expression? value)
    {
        double multiple = value is null ? 1 : Literals.ValueOf(value) ?? double.NaN;
        var unit = value is not null && Scope.TryParse(value.Unit.Text, out var whole, out _) ? whole.Times(multiple) : null;
        bool isSound = value is null || (unit is { IsRepresentable: true } && (!unit.HasOffset || multiple == 1));
        if (!isSound)
            errors.BadMultiple(syntax.Value!.Span, unit is { HasOffset: true });

        var symbol = new Symbol(SymbolKind.Unit, syntax.Name, syntax)
        {
            IsConstant = true,
            Unit = isSound && !syntax.IsBroken && value?.Unit.Fit != UnitFit.Unknown ? ValueUnit.Plain : ValueUnit.Unknown,
        };
        if (symbol.Name != "" && !declared.TryAdd(symbol.Name, symbols.Record(symbol)))
            semanticErrors.Duplicate(symbol, declared[symbol.Name]);
        else if (unit is null)
            Scope.Declare(symbol.Name);
        else
            Scope.Define(symbol.Name, unit);
        return new UnitStatement(syntax, symbol.Name, multiple, value?.Unit.Text);
    }

    private ValueUnit Resolve(UnitSyntax syntax)
    {
        if (syntax.Text.Length > UnitParser.LongestText)
        {
            errors.TooLong(syntax.Span);
            return ValueUnit.Unknown;
        }

        bool[] exist = Array.ConvertAll(syntax.Factors, factor => Exists(factor.Name));
        if (exist.Contains(false))
            return ValueUnit.Unknown;

        // The runtime reads this text too, so its parser has the last word on what it means.
        if (!Scope.TryParse(syntax.Text, out var unit, out _) || syntax.Factors.Any(factor => Rational.From(factor.Power) is null))
        {
            errors.OutOfRange(syntax.Span);
            return ValueUnit.Unknown;
        }

        var names = syntax.Factors.Select(factor => (factor.Name.Text, Rational.From(factor.Power)!.Value));
        return syntax.Factors.Length == 0
            ? ValueUnit.Plain
            : new ValueUnit(unit, ValueUnit.Collect(names)) { Label = syntax.Text, Points = unit.HasOffset ? 1 : null };
    }

    private bool Exists(NameSyntax name)
    {
        if (declared.TryGetValue(name.Text, out var symbol))
            return symbols.Use(name, symbol).Unit.Fit == UnitFit.Exact;
        if (Scope.Find(name.Text) is not null)
            return true;
        if (name.Text != "" && !symbols.IsIncomplete && !errors.Bag.IsDeaf)
            errors.UnknownUnit(name, Scope.Unknown(name.Text));
        return false;
    }
}
