using System.Globalization;
using System.Text;

namespace AlcLang.Runtime.Units;

/// <summary>
/// Reads units as models write them, <c>W/(m^2*K)</c>, and as people do: <c>W/m²K</c>, <c>kg m-3</c>, <c>ft-lbf</c>, <c>°C</c>.
/// <c>*</c> and <c>/</c> go from left to right. Names side by side bind tighter, so <c>J/kg K</c> is <c>J/(kg*K)</c>.
/// </summary>
internal sealed class UnitParser
{
    /// <summary>No real unit is this long, and the limit bounds the recursion.</summary>
    public const int LongestText = 1000;

    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    private const string Signs = "°%‰$€£";

    private readonly string text;
    private readonly UnitScope scope;
    private int position;
    private UnitFault? fault;

    private UnitParser(string text, UnitScope scope) => (this.text, this.scope) = (text, scope);

    public static UnitFault TooLong => new(
        FormattableString.Invariant($"the unit is longer than the limit of {LongestText:N0} characters"),
        "write each of its names once, with its power");

    private char Next => position < text.Length ? text[position] : '\0';

    public static Unit? Parse(string text, UnitScope scope, out UnitFault? fault)
    {
        fault = text.Length > LongestText ? TooLong : null;
        if (fault is not null)
            return null;

        var parser = new UnitParser(Normalize(text), scope);
        if (parser.text is "-" or "--")
            return Unit.One;

        try
        {
            var unit = parser.Quotient();
            if (unit is { IsRepresentable: true } && parser.fault is null && parser.position == parser.text.Length)
                return unit;
        }
        catch (OverflowException)
        {
            // Powers of powers, beyond all use.
        }

        fault = parser.fault ?? Malformed(text);
        return null;
    }

    private static UnitFault Malformed(string text) => new($"'{text}' is not a unit", "write a product, quotient or power of units, such as kg/m^3");

    private static string Normalize(string text)
    {
        var plain = new StringBuilder();
        foreach (char character in text.Trim())
        {
            int superscript = Superscripts.IndexOf(character);
            plain.Append(character switch
            {
                _ when superscript >= 0 => "0123456789-"[superscript],
                _ when char.IsWhiteSpace(character) => ' ',
                '−' or '–' or '—' => '-',
                '×' => '*',
                '⋅' or '•' or '∙' => '·',
                '÷' => '/',
                'º' or '˚' => '°',
                _ => character,
            });
        }

        return plain.Replace("**", "^").Replace(" per ", "/").Replace("℃", "°C").Replace("℉", "°F").Replace("° ", "°")
            .Replace("deg C", "°C").Replace("deg F", "°F").Replace("deg R", "°R").Replace("deg K", "°K").ToString();
    }

    public static bool StartsName(char character) => char.IsLetter(character) || character == '_' || Signs.Contains(character);

    private Unit Quotient()
    {
        var unit = Next == '/' ? Unit.One : Product();
        while (true)
        {
            if (Take('*'))
                unit *= Product();
            else if (Take('/'))
                unit /= Product();
            else
                return unit;
        }
    }

    private Unit Product()
    {
        var unit = Power();
        while (fault is null && StartsFactor())
            unit *= Power();
        return unit;
    }

    private bool StartsFactor() => Take('·') || Take('.') || Take('-') || StartsName(Next) || Next == '(';

    private Unit Power()
    {
        SkipSpaces();
        bool isNumber = char.IsAsciiDigit(Next);
        var unit = isNumber ? Multiple() : Take('(') ? Closed(Quotient()) : Name();
        bool isBare = !isNumber && (char.IsAsciiDigit(Next) || (Next == '-' && char.IsAsciiDigit(text.ElementAtOrDefault(position + 1))));
        if (!isBare && !Take('^'))
            return unit;
        return Rational.From(Exponent()) is { } power ? unit.Pow(power) : Fail();
    }

    // The 1 of "1/s", or the thousands of "1000 ft" and "10^3 kg". Any other number is more likely a remark, as in "(2024)".
    private Unit Multiple()
    {
        double multiple = Number();
        return double.IsInteger(Math.Log10(multiple)) ? Unit.One.Times(multiple) : Fail();
    }

    private double Exponent()
    {
        if (!Take('('))
            return Number();
        double exponent = Number();
        return Closed(Take('/') ? exponent / Number() : exponent);
    }

    private double Number()
    {
        int sign = Take('-') ? -1 : 1;
        Take('+');
        int first = position;
        while (char.IsAsciiDigit(Next) || (Next == '.' && char.IsAsciiDigit(text.ElementAtOrDefault(position + 1))))
            position++;
        var digits = text.AsSpan(first..position);
        return double.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double value) ? sign * value : double.NaN;
    }

    private Unit Name()
    {
        int first = position;
        if (!StartsName(Next))
            return Fail();

        // Digits may belong to a name, as in "inH2O", or be a power, as in "m2K".
        int end = first + 1;
        while (end < text.Length && (char.IsLetterOrDigit(text[end]) || text[end] == '_'))
            end++;
        for (position = end; position > first; position--)
        {
            bool isBoundary = position == end || char.IsAsciiDigit(Next);
            if (isBoundary && Find(text[first..position]) is { } unit)
                return unit;
        }

        position = end;
        return Fail(scope.Unknown(text[first..end]));
    }

    private Unit? Find(string name) => scope.Find(name) ?? name switch
    {
        "in" => BuiltinUnits.Find("inch"),
        "°" => BuiltinUnits.Find("deg"),
        "°C" or "°F" or "°R" => BuiltinUnits.Find("deg" + name[1]),
        "°K" or "degK" => BuiltinUnits.Find("K"),
        "%" => BuiltinUnits.Find("percent"),
        "‰" => Unit.One.Times(1e-3),
        "$" => scope.Find("USD"),
        "€" => scope.Find("EUR"),
        "£" => scope.Find("GBP"),
        _ => null,
    };

    private T Closed<T>(T inner)
    {
        if (!Take(')'))
            Fail();
        return inner;
    }

    // Parsing goes on to the end with a harmless unit, and the first fault is the one reported.
    private Unit Fail(UnitFault? reason = null)
    {
        fault ??= reason ?? Malformed(text);
        return Unit.One;
    }

    private bool Take(char symbol)
    {
        SkipSpaces();
        if (Next != symbol)
            return false;
        position++;
        return true;
    }

    private void SkipSpaces()
    {
        while (Next == ' ')
            position++;
    }
}
