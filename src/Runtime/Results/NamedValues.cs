using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace AlcLang.Runtime.Results;

/// <summary>Values in the model's order. Names are made as they are asked for, and indexed only if one is looked up.</summary>
internal sealed class NamedValues<T>(IReadOnlyList<T> values, Func<int, string> nameOf) : IReadOnlyDictionary<string, T>
{
    private readonly Lazy<Dictionary<string, int>> positions = new(() => Enumerable.Range(0, values.Count).ToDictionary(nameOf));

    public int Count => values.Count;

    public IEnumerable<string> Keys => Enumerable.Range(0, Count).Select(nameOf);

    public IEnumerable<T> Values => values;

    public T this[string key] => values[positions.Value[key]];

    public string NameAt(int position) => nameOf(position);

    public T ValueAt(int position) => values[position];

    public bool ContainsKey(string key) => positions.Value.ContainsKey(key);

    public bool TryGetValue(string key, [MaybeNullWhen(false)] out T value)
    {
        bool found = positions.Value.TryGetValue(key, out int position);
        value = found ? values[position] : default;
        return found;
    }

    public IEnumerator<KeyValuePair<string, T>> GetEnumerator()
    {
        for (int position = 0; position < values.Count; position++)
            yield return new(nameOf(position), values[position]);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
