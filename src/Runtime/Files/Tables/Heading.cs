using AlcLang.Runtime.Units;

namespace AlcLang.Runtime.Files;

/// <summary>A cell of the header, as a name and what may be its unit.</summary>
/// <param name="Cell">The whole cell.</param>
/// <param name="Name">The part before the unit.</param>
/// <param name="Unit">What stands in final brackets, unit or not; or a unit that follows the name in another way.</param>
internal sealed record Heading(string Cell, string Name, string? Unit)
{
    // "Head, ft", "Head / ft", "Head in ft". Without the spaces, "T/W" would be a temperature in watts.
    private static readonly string[] Joints = [", ", " / ", " in "];

    /// <summary>The ways to match a name, from the strictest: <c>max_load</c> reads <c>Max Load (kN)</c>, and so does <c>max_load_kN</c>.</summary>
    public static IReadOnlyList<Func<Heading, string, bool>> Matches { get; } =
    [
        (heading, name) => heading.Cell == name,
        (heading, name) => Simplify(heading.Cell) == Simplify(name),
        (heading, name) => heading.Name == name,
        (heading, name) => Simplify(heading.Name) == Simplify(name),
        (heading, name) => Simplify(heading.Name, "()[]") == Simplify(name),
        (heading, name) => Simplify(heading.Cell, "()[]") == Simplify(name),
    ];

    public static Heading Of(string cell, UnitScope units)
    {
        if (OpeningBracket(cell) is > 0 and int opening)
            return new(cell, cell[..opening].TrimEnd(), cell[(opening + 1)..^1].Trim());
        if (cell.AsSpan().LastIndexOfAny('%', '°') is > 0 and int sign && cell[sign - 1] == ' ' && Ends(sign, sign) is { } signed)
            return Joined() ?? signed;
        return Joined() ?? new(cell, cell, null);

        Heading? Joined() => Joints
            .Select(joint => cell.IndexOf(joint, StringComparison.Ordinal) is > 0 and int start ? Ends(start, start + joint.Length) : null)
            .FirstOrDefault(heading => heading is not null);

        Heading? Ends(int nameEnd, int unitStart) =>
            units.TryParse(cell[unitStart..], out _, out _) ? new(cell, cell[..nameEnd].TrimEnd(), cell[unitStart..]) : null;
    }

    /// <summary>A cell of a row of units, without the brackets that it may have.</summary>
    public static string Unbracket(string cell) => OpeningBracket(cell) == 0 ? cell[1..^1].Trim() : cell;

    /// <summary>"Max Load", "max_load" and "maxLoad" are one name. Some programs write '#' before the header.</summary>
    public static string Simplify(string name, string alsoDropped = "") => string.Concat(
        name.TrimStart('#').Where(character => !char.IsWhiteSpace(character) && character != '_' && !alsoDropped.Contains(character))).ToLowerInvariant();

    // The place of the bracket that the last character closes, or -1.
    private static int OpeningBracket(string cell)
    {
        int depth = 0;
        for (int i = cell.Length - 1; i >= 0; i--)
        {
            depth += cell[i] is ')' or ']' or '）' ? 1 : cell[i] is '(' or '[' or '（' ? -1 : 0;
            if (depth <= 0)
                return depth == 0 && i < cell.Length - 1 ? i : -1;
        }

        return -1;
    }
}
