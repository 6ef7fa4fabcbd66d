using System.Runtime.InteropServices;

namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>A list of integers for each key from 0 up, all in one array.</summary>
internal sealed class Groups
{
    private readonly int[] starts;
    private readonly int[] members;

    /// <summary>Groups pairs by key, keeping their order within a group.</summary>
    public Groups(int keys, List<(int Key, int Member)> pairs)
    {
        starts = new int[keys + 2];
        members = new int[pairs.Count];
        var all = CollectionsMarshal.AsSpan(pairs);
        foreach (var (key, _) in all)
            starts[key + 2]++;
        for (int key = 2; key < starts.Length; key++)
            starts[key] += starts[key - 1];
        foreach (var (key, member) in all)
            members[starts[key + 1]++] = member;
    }

    /// <summary>Groups the indices up to <paramref name="count"/> by their keys, and leaves out those whose key is negative.</summary>
    public static Groups OfIndices(int keys, int count, Func<int, int> keyOf)
    {
        var pairs = new List<(int, int)>(count);
        for (int index = 0; index < count; index++)
        {
            if (keyOf(index) is var key and >= 0)
                pairs.Add((key, index));
        }

        return new Groups(keys, pairs);
    }

    public int Count => starts.Length - 2;

    /// <summary>The number of members of all groups together.</summary>
    public int Size => members.Length;

    public ReadOnlySpan<int> this[int key] => members.AsSpan(starts[key], starts[key + 1] - starts[key]);

    /// <summary>For each member, the keys that have it, ascending.</summary>
    public Groups Transpose(int keys)
    {
        var pairs = new List<(int, int)>(Size);
        for (int key = 0; key < Count; key++)
        {
            foreach (int member in this[key])
                pairs.Add((member, key));
        }

        return new Groups(keys, pairs);
    }
}
