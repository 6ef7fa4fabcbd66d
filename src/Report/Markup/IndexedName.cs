using System.Globalization;

namespace AlcLang.Report.Markup;

/// <summary>A name of a result, taken apart: <c>Leg[2].x[5,1]</c> has the pattern <c>Leg[*].x[*,*]</c>.</summary>
/// <param name="Pattern">The name with a star for each index.</param>
/// <param name="Indices">Those of the subsystem, and then those of the array.</param>
internal readonly record struct IndexedName(string Pattern, int[] Indices)
{
    private static readonly char[] Separators = ['[', ']'];

    /// <summary>How many of the indices are the subsystem's.</summary>
    public int FamilyRank => Pattern.AsSpan(0, Pattern.IndexOf('.', StringComparison.Ordinal) + 1).Count('*');

    public static IndexedName Of(string name)
    {
        // Text and lists of indices alternate.
        string[] pieces = name.Split(Separators);
        var indices = new List<int>();
        for (int piece = 1; piece < pieces.Length; piece += 2)
        {
            string[] list = pieces[piece].Split(',');
            foreach (string text in list)
            {
                if (!int.TryParse(text, CultureInfo.InvariantCulture, out int index))
                    return new(name, []);
                indices.Add(index);
            }

            pieces[piece] = $"[{string.Join(',', list.Select(_ => '*'))}]";
        }

        return new(string.Concat(pieces), [.. indices]);
    }

    /// <summary>The name in which the indices at these positions stay stars.</summary>
    public string Over(params int[] positions)
    {
        int[] indices = Indices;
        return string.Concat(Pattern.Split('*').Select((text, position) => text + Index(position)));

        string Index(int position) =>
            position == indices.Length ? ""
            : positions.Contains(position) ? "*"
            : indices[position].ToString(CultureInfo.InvariantCulture);
    }

    public override string ToString() => Over();
}
