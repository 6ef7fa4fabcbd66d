using System.Globalization;

namespace AlcLang.Runtime.Analyses;

/// <summary>One declared input or output of a tool. Solvers see its elements one by one, the last index running fastest.</summary>
/// <param name="Name">As declared.</param>
/// <param name="Offset">The place of its first element among all the inputs, or all the outputs.</param>
/// <param name="Firsts">The lowest value of each index; none for a number.</param>
/// <param name="Lengths">How many values each index has.</param>
internal sealed record ToolPort(string Name, int Offset, int[] Firsts, int[] Lengths)
{
    public int Rank => Lengths.Length;

    public int Count { get; } = Lengths.Aggregate(1, (count, length) => count * length);

    public Range Elements => Offset..(Offset + Count);

    public IEnumerable<string> ElementNames => Enumerable.Range(0, Count).Select(element => Rank == 0
        ? Name
        : $"{Name}[{string.Join(',', IndicesOf(element).Select(index => index.ToString(CultureInfo.InvariantCulture)))}]");

    /// <summary>As it is declared: <c>area[1..10]</c>.</summary>
    public string Declared => Rank == 0
        ? Name
        : $"{Name}[{string.Join(", ", Firsts.Zip(Lengths, (first, length) => FormattableString.Invariant($"{first}..{first + length - 1}")))}]";

    public static ToolPort[] Numbers(string[] names) => [.. names.Select((name, offset) => new ToolPort(name, offset, [], []))];

    public int[] IndicesOf(int element)
    {
        int[] indices = new int[Rank];
        for (int level = Rank - 1; level >= 0; level--)
        {
            indices[level] = Firsts[level] + (element % Lengths[level]);
            element /= Lengths[level];
        }

        return indices;
    }

    /// <summary>Its part of all the values, as one number or as lists that are nested for each index.</summary>
    public string Print(double[] all, Func<double, string> print)
    {
        var items = all[Elements].Select(print);
        for (int level = Rank - 1; level >= 0; level--)
            items = items.Chunk(Lengths[level]).Select(list => $"[{string.Join(", ", list)}]");
        return items.Single();
    }
}
