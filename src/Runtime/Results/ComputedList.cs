using System.Collections;

namespace AlcLang.Runtime.Results;

/// <summary>A list whose entries are worked out as they are read. Of a vast result most are read once, or never.</summary>
internal sealed class ComputedList<T>(int count, Func<int, T> entryAt) : IReadOnlyList<T>
{
    public int Count => count;

    public T this[int index] => (uint)index < (uint)count ? entryAt(index) : throw new ArgumentOutOfRangeException(nameof(index));

    public IEnumerator<T> GetEnumerator()
    {
        for (int index = 0; index < count; index++)
            yield return entryAt(index);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
