using static System.FormattableString;

namespace AlcLang.Runtime.Model;

/// <summary>What takes arrays as arguments, whole or item by item, and checks their sizes.</summary>
public abstract class ArrayReceiver
{
    /// <summary>Stands for a length that the first list at its level decides.</summary>
    private protected const int OpenLength = -1;

    // How many items each open list has so far.
    private readonly Stack<int> lists = [];

    private protected ArrayReceiver(ModelBuilder model) => Model = model;

    private protected ModelBuilder Model { get; }

    /// <summary>All that was given, the last index running fastest.</summary>
    private protected List<Quantity> Inputs { get; } = [];

    /// <summary>The size of the argument that is being given, for each of its indices.</summary>
    private protected abstract int[] Lengths { get; }

    /// <summary>How many arguments are complete.</summary>
    private protected int Arguments { get; private set; }

    /// <summary>Gives a number as the next argument, or as the next item of the open list.</summary>
    public void Input(Quantity value)
    {
        Inputs.Add(value);
        Advance();
    }

    /// <summary>Gives a whole array of quantities, which is named at this offset of the source.</summary>
    public void Input(Elements<Quantity> array, int at) => Input(array.Indices, array.Values, at);

    /// <summary>Gives a whole array of constants.</summary>
    public void Input(Elements<double> array, int at) => Input(array.Indices, array.Values.Select(value => new Quantity(value)), at);

    /// <summary>Opens a list: an array made in place, or one row of it.</summary>
    public void BeginList() => lists.Push(0);

    /// <summary>Closes the list, which is written at this offset of the source.</summary>
    public void EndList(int at)
    {
        int count = lists.Pop();
        if (!HasLength(lists.Count, count))
            throw Misfit(Invariant($"a list of {count} where {Lengths[lists.Count]} are needed"), at);
        Advance();
    }

    private protected abstract ModelException Misfit(string given, int at);

    /// <summary>Refuses an array that does not fill what is left of the argument's indices.</summary>
    private protected void RequireFit(IndexSet array, int at)
    {
        if (Fits(array))
            return;
        string ranges = string.Join(", ", array.Lowest.Zip(array.Highest, (low, high) => Invariant($"{low}..{high}")));
        string given = Invariant($"{array.Name}[{ranges}], which has {array.Count} elements");
        throw Misfit(array.Count == 0 ? $"the empty '{array.Name}'" : given, at);
    }

    private bool Fits(IndexSet array)
    {
        if (array.Count == 0 && Lengths.Skip(lists.Count).Contains(0))
            return true;

        // With one index only the count matters, whatever a filter has left out.
        int[] sizes = array.Lowest.Length == 1 ? [array.Count] : [.. array.Highest.Zip(array.Lowest, (high, low) => high - low + 1)];
        bool isFull = array.Count == sizes.Aggregate(1.0, (count, size) => count * size);
        return isFull && sizes.Index().All(size => HasLength(lists.Count + size.Index, size.Item));
    }

    private bool HasLength(int level, int length)
    {
        if (Lengths[level] == OpenLength)
            Lengths[level] = length;
        return Lengths[level] == length;
    }

    private void Input(IndexSet indices, IEnumerable<Quantity> values, int at)
    {
        RequireFit(indices, at);
        Model.Spend(indices.Count, at);
        Inputs.AddRange(values);
        Advance();
    }

    private void Advance()
    {
        if (Inputs.Count > Model.Limits.ArrayElements)
            throw Model.Errors.TooManyArrayElements();
        if (lists.TryPop(out int count))
            lists.Push(count + 1);
        else
            Arguments++;
    }
}
