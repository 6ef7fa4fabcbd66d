using System.Globalization;
using System.Text.RegularExpressions;

namespace AlcLang.Runtime.Analyses.Batches;

/// <summary>A conversion of C's <c>printf</c>, such as <c>%10.4e</c>.</summary>
internal sealed partial record NumberFormat(string Flags, int Width, int Precision, char Letter)
{
    private const int DefaultPrecision = 6;

    // Below this exponent %g turns to the form of %e.
    private const int LeastPlainExponent = -4;

    private static readonly CultureInfo Culture = CultureInfo.InvariantCulture;

    private int SignificantDigits => Letter is 'e' or 'E' ? Precision + 1 : Math.Max(1, Precision);

    /// <summary>Null for anything but one conversion of a number.</summary>
    public static NumberFormat? Parse(string text)
    {
        if (Syntax().Match(text) is not { Success: true, Groups: var parts })
            return null;
        int precision = parts["precision"].Success ? Whole(parts["precision"]) : DefaultPrecision;
        return new NumberFormat(parts["flags"].Value, Whole(parts["width"]), precision, text[^1]);

        static int Whole(Group digits) => int.Parse("0" + digits.Value, Culture);
    }

    public string Print(double value)
    {
        string digits = Digits(Math.Abs(value));
        bool isNegative = value < 0 && !(Letter is 'd' or 'i' && digits == "0");
        string sign = isNegative ? "-" : Flags.Contains('+') ? "+" : Flags.Contains(' ') ? " " : "";
        if (Flags.Contains('-'))
            return (sign + digits).PadRight(Width);
        return Flags.Contains('0') ? sign + digits.PadLeft(Math.Max(0, Width - sign.Length), '0') : (sign + digits).PadLeft(Width);
    }

    /// <summary>The step between the values near this one that it can print.</summary>
    public double QuantumAt(double value) => Letter switch
    {
        'd' or 'i' => 1,
        'f' or 'F' => Math.Pow(10, -Precision),
        _ => value == 0 ? 0 : Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) + 1 - SignificantDigits),
    };

    [GeneratedRegex(@"^%(?<flags>[-+ 0#]*)(?<width>[0-9]{0,2})(?:\.(?<precision>[0-9]{0,2}))?l?[eEfFgGdi]$")]
    private static partial Regex Syntax();

    private string Digits(double size)
    {
        if (Letter is 'd' or 'i')
            return Math.Round(size).ToString("F0", Culture);
        if (Letter is 'f' or 'F')
            return Trimmed(Fixed(size, Precision));

        string[] parts = size.ToString(string.Create(Culture, $"E{SignificantDigits - 1}"), Culture).Split('E');
        int exponent = int.Parse(parts[1], Culture);
        if (Letter is 'g' or 'G' && exponent >= LeastPlainExponent && exponent < SignificantDigits)
            return Trimmed(Fixed(size, SignificantDigits - 1 - exponent));
        return Trimmed(parts[0]) + (char.IsUpper(Letter) ? 'E' : 'e') + exponent.ToString("+00;-00", Culture);
    }

    private static string Fixed(double size, int decimals) => size.ToString(string.Create(Culture, $"F{decimals}"), Culture);

    /// <summary>The flag <c>#</c> always keeps a point; without it, <c>%g</c> drops the zeros at the end.</summary>
    private string Trimmed(string digits)
    {
        if (Flags.Contains('#'))
            return digits.Contains('.') ? digits : digits + ".";
        return Letter is 'g' or 'G' && digits.Contains('.') ? digits.TrimEnd('0').TrimEnd('.') : digits;
    }
}
