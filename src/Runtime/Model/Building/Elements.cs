namespace AlcLang.Runtime.Model;

/// <summary>The elements of an array or the members of a family, added in ascending order of their indices.</summary>
/// <typeparam name="T">A number, a <see cref="Quantity"/>, or the class of a subsystem.</typeparam>
public sealed class Elements<T>
{
    private readonly ModelBuilder model;

    internal Elements(ModelBuilder model, IndexSet indices, List<T>? values = null) =>
        (this.model, Indices, Values) = (model, indices, values ?? []);

    internal IndexSet Indices { get; }

    internal List<T> Values { get; }

    /// <summary>The element with one index, read at the offset <paramref name="at"/> of the source.</summary>
    public T this[double index, int at] => Read([index], at);

    /// <summary>The element with two indices.</summary>
    public T this[double first, double second, int at] => Read([first, second], at);

    /// <summary>The element with any number of indices.</summary>
    public T this[double[] indices, int at] => Read(indices, at);

    /// <summary>Adds the element that <see cref="ModelBuilder.Element(double)"/> last named.</summary>
    public void Add(T value)
    {
        Indices.Add(model.TakeIndices());
        Values.Add(value);
    }

    private T Read(ReadOnlySpan<double> indices, int at)
    {
        int position = Indices.Find(indices);
        if (position >= 0)
            return Values[position];

        // No loop or branch depends on a quantity, so binding can go on and find further faults.
        model.Errors.NoSuchElement(Indices, indices, at, canGoOn: typeof(T) == typeof(Quantity));
        return default!;
    }
}
