using System.Globalization;

namespace AlcLang.Runtime.Embedding;

/// <summary>Which elements each array has. It is read from the names in a result, so a result from a file serves too.</summary>
internal sealed class ElementIndex
{
    private static readonly Comparer<int[]> Ascending = Comparer<int[]>.Create((left, right) => left.AsSpan().SequenceCompareTo(right));

    private readonly Dictionary<string, SortedSet<int[]>> arrays = [];

    /// <param name="elements">Names such as <c>y[2,3]</c> and <c>Beam[1].t[4]</c>. Those that end in no indices are left out.</param>
    public ElementIndex(IEnumerable<string> elements)
    {
        foreach (string element in elements)
        {
            if (!element.EndsWith(']') || element.LastIndexOf('[') is not (> 0 and int bracket))
                continue;
            if (!arrays.TryGetValue(element[..bracket], out var array))
                arrays.Add(element[..bracket], array = new(Ascending));
            array.Add(Array.ConvertAll(element[(bracket + 1)..^1].Split(','), index => int.Parse(index, CultureInfo.InvariantCulture)));
        }
    }

    public static string NameOf(string array, int[] indices) =>
        $"{array}[{string.Join(',', indices.Select(index => index.ToString(CultureInfo.InvariantCulture)))}]";

    public ResultArray<T> Open<T>(string array, Func<string, T> read) => new(array, arrays.GetValueOrDefault(array) ?? new(Ascending), read);
}
