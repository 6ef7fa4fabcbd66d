using System.Runtime.InteropServices;

namespace AlcLang.Runtime.Model;

/// <summary>The index tuples of an array, in ascending order. A full box is searched by arithmetic, and any other by bisection.</summary>
internal sealed class IndexSet(string name, int rank)
{
    // Lets 0.3 / 0.1 be 3.
    private const double WholeTolerance = 1e-9;

    private readonly List<int> tuples = [];
    private bool isBox;

    public string Name => name;

    public int Count { get; private set; }

    public int[] Lowest { get; } = new int[rank];

    public int[] Highest { get; } = new int[rank];

    /// <summary>A whole box, made without listing its tuples. Nothing can be added to it.</summary>
    public static IndexSet Box(string name, int[] firsts, int[] lengths)
    {
        var box = new IndexSet(name, firsts.Length) { isBox = true, Count = lengths.Aggregate(1, (count, length) => count * length) };
        for (int i = 0; i < firsts.Length; i++)
            (box.Lowest[i], box.Highest[i]) = (firsts[i], firsts[i] + lengths[i] - 1);
        return box;
    }

    public static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) <= WholeTolerance;

    public void Add(int[] indices)
    {
        double volume = 1;
        for (int i = 0; i < rank; i++)
        {
            Lowest[i] = Count == 0 ? indices[i] : Math.Min(Lowest[i], indices[i]);
            Highest[i] = Count == 0 ? indices[i] : Math.Max(Highest[i], indices[i]);
            volume *= (double)Highest[i] - Lowest[i] + 1;
            tuples.Add(indices[i]);
        }

        isBox = volume == ++Count;
    }

    /// <summary>The position of a tuple, or -1.</summary>
    public int Find(ReadOnlySpan<double> indices)
    {
        int position = 0;
        for (int i = 0; i < indices.Length; i++)
        {
            double index = Math.Round(indices[i]);
            if (!IsWhole(indices[i]) || index < Lowest[i] || index > Highest[i])
                return -1;
            position = position * (Highest[i] - Lowest[i] + 1) + ((int)index - Lowest[i]);
        }

        return isBox ? position : Bisect(indices);
    }

    /// <summary>The length of each list, in the order of their opening brackets, if the array were written as nested lists.</summary>
    public List<int> Shape()
    {
        List<int> lengths = [];
        int[] open = new int[rank];
        for (int position = 0; position < Count; position++)
        {
            int level = position == 0 ? -1 : Tuple(position).CommonPrefixLength(Tuple(position - 1));
            if (level >= 0)
                lengths[open[level]]++;
            while (++level < rank)
            {
                open[level] = lengths.Count;
                lengths.Add(1);
            }
        }

        return lengths;
    }

    public ReadOnlySpan<int> Tuple(int position) => CollectionsMarshal.AsSpan(tuples).Slice(position * rank, rank);

    private int Bisect(ReadOnlySpan<double> indices)
    {
        for (int low = 0, high = Count - 1; low <= high;)
        {
            int middle = (low + high) / 2;
            var tuple = Tuple(middle);
            int order = 0;
            for (int i = 0; i < rank && order == 0; i++)
                order = tuple[i].CompareTo((int)Math.Round(indices[i]));
            if (order == 0)
                return middle;
            (low, high) = order < 0 ? (middle + 1, high) : (low, middle - 1);
        }

        return -1;
    }
}
