using System.CommandLine;
using System.Globalization;
using AlcLang.Runtime.Studies.Sweeps;
using AlcLang.Runtime.Units;

namespace AlcLang.Cli.Options;

/// <summary>The axes of a sweep: <c>load=1..3:5</c> or <c>load=1,2,4</c>, with a unit after the last value or after each.</summary>
internal sealed class OverOption : Option<string[]>
{
    private const string Forms = "write it as one word: --over load=1000..2000:11 for even steps, or --over load=1000,1500,3000";

    public OverOption()
        : base("--over") =>
        (HelpName, Description) = ("NAME=FROM..TO:COUNT", "A scalar param and its values, evenly spaced or as NAME=A,B,C. Several make a grid.");

    public SweepAxis[] Read(ParseResult arguments)
    {
        SweepAxis[] axes = [.. (arguments.GetResult(this)?.Tokens ?? []).Select(token => Axis(token.Value))];
        if (axes is [])
            throw new UsageException("a sweep needs --over", Forms);
        return SweptParams.FaultOf(axes) is var (message, cure) ? throw new UsageException(message, cure) : axes;
    }

    private static SweepAxis Axis(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } values])
            throw new UsageException($"--over needs a name and its values, not '{text}'", Forms);
        if (!values.Contains("..", StringComparison.Ordinal))
        {
            var (listed, unit) = Numbers(values.Split(','));
            return new SweepAxis(name, listed, unit);
        }

        // Three dots could end one number or begin the next.
        if (values.Contains("...", StringComparison.Ordinal) || values.Split(':') is not [var range, var count] || range.Split("..") is not { Length: 2 } texts)
            throw new UsageException($"--over needs FROM..TO:COUNT, not '{values}'", Forms);
        var (ends, unitOfEnds) = Numbers(texts);
        return SweepAxis.Between(name, ends[0], ends[1], Count(count), unitOfEnds);
    }

    private static int Count(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count is >= 2 and <= SweepAxis.MostPoints
            ? count
            : throw new UsageException(
                FormattableString.Invariant($"the count of --over must be a whole number from 2 to {SweepAxis.MostPoints:N0}, not '{text}'"),
                "it counts the values, both ends included; a unit goes before it, as in \"span=30..40 ft:6\"");

    private static (double[] Values, string? Unit) Numbers(string[] texts)
    {
        var quantities = Array.ConvertAll(texts, text => QuantityText.Parse(text) is { } quantity && double.IsFinite(quantity.Value)
            ? quantity
            : throw new UsageException($"'{text}' in --over is not a finite number", Forms));
        string? unit = quantities[^1].Unit;
        if (Array.Exists(quantities, quantity => quantity.Unit is not null && quantity.Unit != unit))
            throw new UsageException("the values of one --over must have one unit", "write it once, after the last value");
        return (Array.ConvertAll(quantities, quantity => quantity.Value), unit);
    }
}
