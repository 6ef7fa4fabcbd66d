using System.Globalization;

namespace AlcLang.Runtime.Files;

/// <summary>Which character parts the whole of a number from its fraction.</summary>
[Flags]
internal enum DecimalMarks
{
    None = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>Reads one cell as a number under either decimal mark, with or without groups of thousands.</summary>
internal static class CellNumber
{
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
    private const string GroupMarks = " \u00A0\u202F\u2009'\u2019";

    public static bool IsNumber(string cell) => Read(cell) is not (null, null);

    public static bool IsText(string cell) => cell.Any(char.IsLetter) && !IsNumber(cell);

    /// <summary>Whether it is what people and programs write where they have no number.</summary>
    public static bool IsMissing(string cell) => cell.ToUpperInvariant() is "-" or "--" or "–" or "—" or "NA" or "N/A" or "NAN" or "NULL" or "NONE";

    /// <summary>The decimal mark that the cell proves, if it is a number under just one.</summary>
    public static DecimalMarks MarkOf(string cell) => Read(cell) switch
    {
        (not null, null) => DecimalMarks.Point,
        (null, not null) => DecimalMarks.Comma,
        _ => DecimalMarks.None,
    };

    /// <summary>The cell's value under each mark, or null where it has none. <c>1,234</c> has two that differ.</summary>
    public static (double? WithPoint, double? WithComma) Read(string cell)
    {
        cell = cell.Replace('\u2212', '-');
        if (IsInfinity(cell is ['+' or '-', ..] ? cell.AsSpan(1) : cell))
        {
            double infinity = cell[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            return (infinity, infinity);
        }

        cell = WithExponentE(cell);
        return (Read(cell, '.', ','), Read(cell, ',', '.'));
    }

    // Fortran writes D or Q for E, and no letter at all before three digits: 0.1000-119. That must not catch a range, as 1.5-200.
    private static string WithExponentE(string cell)
    {
        const int LeastDecimals = 3;
        if (cell.AsSpan().IndexOfAny("DdQq") is > 0 and int letter)
            return $"{cell[..letter]}E{cell[(letter + 1)..]}";
        bool lacksLetter = cell is [.., >= '0' and <= '9', '+' or '-', >= '1' and <= '3', _, _]
            && cell.IndexOf('.') is >= 0 and int point && cell.Length - 4 - point > LeastDecimals;
        return lacksLetter ? cell.Insert(cell.Length - 4, "E") : cell;
    }

    private static bool IsInfinity(ReadOnlySpan<char> word) =>
        word is "\u221E" || word.Equals("inf", StringComparison.OrdinalIgnoreCase) || word.Equals("infinity", StringComparison.OrdinalIgnoreCase);

    private static double? Read(string cell, char decimalMark, char otherMark)
    {
        int first = cell is ['+' or '-', ..] ? 1 : 0, end = first;
        while (end < cell.Length && char.IsAsciiDigit(cell[end]))
            end++;

        if (end < cell.Length && (cell[end] == otherMark || GroupMarks.Contains(cell[end])))
        {
            if (end - first is 0 or > 3 || cell[first] == '0' || !IsGrouped(cell.AsSpan(end), decimalMark))
                return null;
            cell = cell.Replace(cell[end].ToString(), "", StringComparison.Ordinal);
        }

        if (cell.Contains(otherMark))
            return null;
        return double.TryParse(cell.Replace(decimalMark, '.'), Plain, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;
    }

    // Whether the text is groups of a mark and three digits, and then at most a fraction.
    private static bool IsGrouped(ReadOnlySpan<char> text, char decimalMark)
    {
        char mark = text[0];
        while (text.Length >= 4 && text[0] == mark && !text[1..4].ContainsAnyExceptInRange('0', '9'))
            text = text[4..];
        return text.IsEmpty || (text[0] == decimalMark && !text[1..].ContainsAnyExceptInRange('0', '9'));
    }
}
