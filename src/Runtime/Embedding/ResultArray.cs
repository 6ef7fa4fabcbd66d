using System.Collections;
using AlcLang.Runtime.Embedding;

namespace AlcLang;

/// <summary>The elements of an array or the members of a family in a typed result, by the model's own indices.</summary>
/// <typeparam name="T">A number, a <see cref="ConstraintResult"/>, or the results of a subsystem.</typeparam>
public sealed class ResultArray<T> : IEnumerable<T>
{
    private readonly string name;
    private readonly SortedSet<int[]> elements;
    private readonly Func<string, T> read;

    internal ResultArray(string name, SortedSet<int[]> elements, Func<string, T> read) => (this.name, this.elements, this.read) = (name, elements, read);

    /// <summary>How many elements there are.</summary>
    public int Count => elements.Count;

    /// <summary>The indices of each element, in ascending order, which is also the order of enumeration.</summary>
    public IEnumerable<IReadOnlyList<int>> Indices => elements.Select(Array.AsReadOnly);

    /// <summary>The element that the model calls <c>name[indices]</c>.</summary>
    /// <param name="indices">As in the model, where ranges usually begin at 1.</param>
    /// <exception cref="KeyNotFoundException">There is no such element.</exception>
    public T this[params int[] indices] => Has(indices)
        ? read(ElementIndex.NameOf(name, indices))
        : throw new KeyNotFoundException($"The result has no {ElementIndex.NameOf(name, indices)}. " + (Count == 0
            ? $"'{name}' has no elements."
            : $"The first element is {ElementIndex.NameOf(name, elements.Min!)}, and the last is {ElementIndex.NameOf(name, elements.Max!)}."));

    /// <summary>Whether an element exists: a filter in the model may leave some out.</summary>
    /// <param name="indices">As in the model.</param>
    public bool Has(params int[] indices) => elements.Contains(indices);

    /// <inheritdoc/>
    public IEnumerator<T> GetEnumerator() => elements.Select(indices => read(ElementIndex.NameOf(name, indices))).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
