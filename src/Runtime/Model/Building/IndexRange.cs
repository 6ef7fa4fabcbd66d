namespace AlcLang.Runtime.Model;

/// <summary>The values of one index of a loop, in ascending order. It is its own enumerator, so that a loop allocates nothing.</summary>
public struct IndexRange
{
    private readonly int first;
    private readonly int count;
    private readonly List<int>? chosen;
    private int position;

    internal IndexRange(int first, int count) => (this.first, this.count) = (first, count);

    internal IndexRange(List<int> chosen) => (this.chosen, count) = (chosen, chosen.Count);

    /// <summary>The index in this turn of the loop.</summary>
    public readonly double Current => chosen is null ? first + position - 1 : chosen[position - 1];

    internal readonly int Count => count;

    /// <summary>Begins the loop.</summary>
    public readonly IndexRange GetEnumerator() => this;

    /// <summary>Goes on to the next index, if there is one.</summary>
    public bool MoveNext() => ++position <= count;

    /// <summary>The sum of a number over the range.</summary>
    public readonly double Sum(Func<double, double> term)
    {
        double sum = 0;
        foreach (double index in this)
            sum += term(index);
        return sum;
    }

    /// <summary>The product of a number over the range.</summary>
    public readonly double Product(Func<double, double> factor)
    {
        double product = 1;
        foreach (double index in this)
            product *= factor(index);
        return product;
    }

    /// <summary>The least of a number over the range; over nothing, infinity.</summary>
    public readonly double Min(Func<double, double> term) => -Max(index => -term(index));

    /// <summary>The largest of a number over the range; over nothing, minus infinity.</summary>
    public readonly double Max(Func<double, double> term)
    {
        double largest = double.NegativeInfinity;
        foreach (double index in this)
            largest = Math.Max(largest, term(index));
        return largest;
    }
}
