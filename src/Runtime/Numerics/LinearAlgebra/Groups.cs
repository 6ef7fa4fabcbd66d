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
        var all = CollectionsMarshal.AsSpan(pairs);
        foreach (var (key, _) in all)
            starts[key + 2]++;
        members = MakeRoom(starts);
        foreach (var (key, member) in all)
            members[starts[key + 1]++] = member;
    }

    private Groups(int[] starts, int[] members) => (this.starts, this.members) = (starts, members);

    /// <summary>Groups the indices up to <paramref name="count"/> by their keys, and leaves out those whose key is negative.</summary>
    public static Groups OfIndices(int keys, int count, Func<int, int> keyOf)
    {
        int[] starts = new int[keys + 2];
        for (int index = 0; index < count; index++)
        {
            if (keyOf(index) is var key and >= 0)
                starts[key + 2]++;
        }

        int[] members = MakeRoom(starts);
        for (int index = 0; index < count; index++)
        {
            if (keyOf(index) is var key and >= 0)
                members[starts[key + 1]++] = index;
        }

        return new Groups(starts, members);
    }

    /// <summary>For each index of a pattern, those with which it shares an entry. The diagonal counts twice.</summary>
    public static Groups OfNeighbours(SymmetricPattern pattern)
    {
        int[] starts = new int[pattern.Size + 2], rows = pattern.Rows, columns = pattern.Columns;
        for (int entry = 0; entry < rows.Length; entry++)
        {
            starts[rows[entry] + 2]++;
            starts[columns[entry] + 2]++;
        }

        int[] members = MakeRoom(starts);
        for (int entry = 0; entry < rows.Length; entry++)
        {
            members[starts[rows[entry] + 1]++] = columns[entry];
            members[starts[columns[entry] + 1]++] = rows[entry];
        }

        return new Groups(starts, members);
    }

    public int Count => starts.Length - 2;

    /// <summary>The number of members of all groups together.</summary>
    public int Size => members.Length;

    public ReadOnlySpan<int> this[int key] => members.AsSpan(starts[key], starts[key + 1] - starts[key]);

    /// <summary>For each member, the keys that have it, ascending.</summary>
    public Groups Transpose(int keys)
    {
        int[] counts = new int[keys + 2];
        foreach (int member in members)
            counts[member + 2]++;
        int[] holders = MakeRoom(counts);
        for (int key = 0; key < Count; key++)
        {
            foreach (int member in this[key])
                holders[counts[member + 1]++] = key;
        }

        return new Groups(counts, holders);
    }

    /// <summary>Turns each key's count, two places after it, into its start, one place after. Filling the group moves that home.</summary>
    private static int[] MakeRoom(int[] starts)
    {
        for (int key = 2; key < starts.Length; key++)
            starts[key] += starts[key - 1];
        return new int[starts[^1]];
    }
}
