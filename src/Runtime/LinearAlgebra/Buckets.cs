namespace AlcLang.Runtime.LinearAlgebra;

/// <summary>The positions of a list, grouped by a key in linear time, each group in ascending order.</summary>
internal readonly struct Buckets
{
    private readonly int[] starts;
    private readonly int[] positions;

    /// <summary>Groups the positions of <paramref name="keys"/>. Those with a negative key are left out.</summary>
    public Buckets(int count, ReadOnlySpan<int> keys)
    {
        starts = new int[count + 2];
        foreach (int key in keys)
        {
            if (key >= 0)
                starts[key + 2]++;
        }

        for (int key = 0; key < count; key++)
            starts[key + 2] += starts[key + 1];
        positions = new int[starts[count + 1]];
        for (int position = 0; position < keys.Length; position++)
        {
            if (keys[position] >= 0)
                positions[starts[keys[position] + 1]++] = position;
        }
    }

    public ReadOnlySpan<int> this[int key] => positions.AsSpan(starts[key], starts[key + 1] - starts[key]);
}
