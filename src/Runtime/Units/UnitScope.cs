using System.Diagnostics.CodeAnalysis;
using System.Text;
using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Runtime.Units;

/// <summary>The names of units in one model: its own, which hide the built-in ones.</summary>
internal sealed class UnitScope
{
    private readonly Dictionary<string, Unit> declared = [];

    /// <summary>The model's own names, then the built-in ones without prefixes.</summary>
    public IEnumerable<string> Names => declared.Keys.Union(BuiltinUnits.Names);

    /// <summary><c>unit USD;</c> False if the model has declared the name already.</summary>
    public bool Declare(string name) => Define(name, Unit.Coherent(Dimension.Declared(name)));

    /// <summary><c>unit knot = 1852 [m/h];</c> False if the model has declared the name already.</summary>
    public bool Define(string name, Unit unit) => declared.TryAdd(name, unit);

    public Unit? Find(string name) => declared.GetValueOrDefault(name) ?? BuiltinUnits.Find(name);

    /// <summary>Reads a unit as a model, a table's header or a command line writes it.</summary>
    public bool TryParse(string text, [NotNullWhen(true)] out Unit? unit, [NotNullWhen(false)] out UnitFault? fault)
    {
        unit = UnitParser.Parse(text, this, out fault);
        return unit is not null;
    }

    /// <summary>
    /// Gives back its case to a text that is all in one, as a header in capitals is. A name stays as it is unless just one unit
    /// is spelt so: <c>KN</c> is <c>kN</c>, but <c>MPA</c> may be mega or milli.
    /// </summary>
    public string WithProperCase(string text)
    {
        if (text.Length > UnitParser.LongestText || (text.Any(char.IsLower) && text.Any(char.IsUpper)) || TryParse(text, out _, out _))
            return text;

        var proper = new StringBuilder();
        for (int start = 0, end; start < text.Length; start = end)
        {
            end = start + Math.Max(1, text.Skip(start).TakeWhile(char.IsLetter).Count());
            string name = text[start..end];
            var alike = Alike(name).DistinctBy(Find).ToList();
            proper.Append(alike is [var only] ? only : name);
        }

        return proper.ToString();
    }

    /// <summary>A unit's text that the compiler has checked.</summary>
    public Unit Parse(string text) => TryParse(text, out var unit, out var fault) ? unit : throw new FormatException(fault.Message);

    /// <summary>What to write for a name that is no unit, or null if nothing is near.</summary>
    public string? Nearest(string name)
    {
        if (name is "in")
            return "inch";

        // A wrong case comes first, and keeps its first letter if it can: "Mpa" is not "mPa".
        string[] alike = [.. Alike(name)];
        return Array.Find(alike, other => other[0] == name[0])
            ?? alike.FirstOrDefault()
            ?? AsPower(name)
            ?? AsProduct(name)
            ?? Spelling.Nearest(name, Names.Concat(BuiltinUnits.PrefixedNames));
    }

    /// <summary>The message and the cure for a name that is no unit.</summary>
    public UnitFault Unknown(string name) => new($"'{name}' is not a unit", name switch
    {
        "ton" or "tons" => "say which ton: 't' is 1000 kg, 'short_ton' 2000 lb and 'long_ton' 2240 lb",
        "psig" or "barg" => $"a gauge pressure has no fixed zero: write '{name[..^1]}', and add the ambient pressure where it matters",
        _ when Nearest(name) is { } nearest => $"did you mean '{nearest}'?",
        _ => $"check its spelling, or declare it in the model with 'unit {name};'",
    });

    private IEnumerable<string> Alike(string name) =>
        Names.Concat(BuiltinUnits.PrefixedNames).Where(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));

    // "m2"
    private string? AsPower(string name) =>
        name.Length > 1 && char.IsAsciiDigit(name[^1]) && Find(name[..^1]) is not null ? $"{name[..^1]}^{name[^1]}" : null;

    // "Pas"
    private string? AsProduct(string name)
    {
        const int LongestPair = 6;
        for (int cut = name.Length - 1; cut > 0 && name.Length <= LongestPair; cut--)
        {
            if (Find(name[..cut]) is not null && Find(name[cut..]) is not null)
                return $"{name[..cut]}*{name[cut..]}";
        }

        return null;
    }
}

/// <summary>Why a text is no unit.</summary>
internal sealed record UnitFault(string Message, string Cure);
