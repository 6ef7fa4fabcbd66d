using System.CommandLine;
using System.Globalization;

namespace AlcLang.Cli.Options;

/// <summary>An option with one value, which is checked as it is read.</summary>
internal class TextOption : Option<string>
{
    private const double MostSeconds = 1e9;

    public TextOption(string name, string valueName, string description, params string[] aliases)
        : base(name, aliases) => (HelpName, Description) = (valueName, description);

    public string? Text(ParseResult arguments) => arguments.GetValue(this);

    public double? Number(ParseResult arguments, string wanted, Func<double, bool> isAllowed)
    {
        if (Text(arguments) is not { } text)
            return null;
        return TryParse(text, out double value) && double.IsFinite(value) && isAllowed(value)
            ? value
            : throw new UsageException($"{Name} must be {wanted}, not '{text}'", text.Contains(',') ? "write numbers with a decimal point and no commas" : null);
    }

    public double? Positive(ParseResult arguments) => Number(arguments, "a number above 0", value => value > 0);

    public double? Fraction(ParseResult arguments) => Number(arguments, "a number above 0 and below 1", value => value is > 0 and < 1);

    public int? Count(ParseResult arguments) =>
        Number(arguments, "a whole number from 1 up", value => value >= 1 && double.IsInteger(value)) is { } count ? (int)Math.Min(count, int.MaxValue) : null;

    public int? Whole(ParseResult arguments, int least, int most) => (int?)Number(
        arguments, FormattableString.Invariant($"a whole number from {least} to {most:N0}"), value => value >= least && value <= most && double.IsInteger(value));

    /// <summary>A count that may be zero. One beyond the range of a long becomes its largest.</summary>
    public long? Budget(ParseResult arguments) =>
        (long?)Number(arguments, "a whole number from 0 up", value => value >= 0 && double.IsInteger(value));

    public TimeSpan? Seconds(ParseResult arguments) =>
        Number(arguments, "a number of seconds above 0", value => value > 0) is { } seconds ? TimeSpan.FromSeconds(Math.Min(seconds, MostSeconds)) : null;

    /// <summary>The position of the value among the words.</summary>
    public int? Choice(ParseResult arguments, string[] words)
    {
        if (Text(arguments) is not { } text)
            return null;
        return Array.IndexOf(words, text) is >= 0 and var index ? index : throw UsageException.Unknown(Name.TrimStart('-'), text, words);
    }

    private static bool TryParse(string text, out double value) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
}
