namespace AlcLang.Runtime.Model;

/// <summary>An equation in a loop's filter, such as <c>line.from[e] == i</c>.</summary>
/// <param name="key">The side that depends on the loop's index; NaN where that index is ruled out anyway.</param>
/// <param name="wanted">The side that does not.</param>
public sealed class Match(Func<double, double> key, Func<double> wanted)
{
    internal Func<double, double> Key => key;

    internal Func<double> Wanted => wanted;
}

/// <summary>
/// The indices of one loop grouped by their keys, so that its filter costs its matches. It only proposes: the loop still
/// tests the whole filter, so the whole range is always a correct answer.
/// </summary>
internal sealed class FilterIndex
{
    private double[]? context;
    private (int First, int Count) bounds;
    private Dictionary<long, List<int>>[]? groups;
    private bool hasFailed;

    /// <summary>Returns null where the whole range must be scanned.</summary>
    public List<int>? Find(int first, int count, double[] keyContext, Match[] alternatives)
    {
        if (context is null || bounds != (first, count) || !context.AsSpan().SequenceEqual(keyContext))
        {
            // Grouping pays only if the same keys are asked for again.
            (context, bounds, groups) = (keyContext, (first, count), null);
            return null;
        }

        try
        {
            return hasFailed ? null : Lookup(groups ??= Array.ConvertAll(alternatives, Group), alternatives);
        }
        catch (ModelException)
        {
            // Another part of the filter guards a side. If it does not, the scan meets the fault again and reports it.
            hasFailed = true;
            return null;
        }
    }

    /// <summary>A dictionary by doubles is not precompiled. The sum makes one of the two zeros.</summary>
    private static long BitsOf(double key) => BitConverter.DoubleToInt64Bits(key + 0.0);

    private static List<int> Lookup(Dictionary<long, List<int>>[] groups, Match[] alternatives)
    {
        List<int>? found = null;
        for (int i = 0; i < groups.Length; i++)
        {
            if (groups[i].TryGetValue(BitsOf(alternatives[i].Wanted()), out var group))
                found = found is null ? group : [.. found.Union(group).Order()];
        }

        return found ?? [];
    }

    private Dictionary<long, List<int>> Group(Match match)
    {
        Dictionary<long, List<int>> byKey = [];
        foreach (double index in new IndexRange(bounds.First, bounds.Count))
        {
            long key = BitsOf(match.Key(index));
            if (!byKey.TryGetValue(key, out var group))
                byKey.Add(key, group = []);
            group.Add((int)index);
        }

        return byKey;
    }
}
