namespace AlcLang.Compiler.Emit.Tabulated;

/// <summary>
/// Gives the values of one scope their places, in an array for each type. A place is a literal where a name is not, so
/// code that differs only in what it reads has one form.
/// </summary>
internal sealed class Slots
{
    private readonly Dictionary<string, int> kept = [];
    private readonly Dictionary<string, int> lent = [];

    /// <summary>How many values of each type the scope needs room for.</summary>
    public OrderedDictionary<string, int> Lengths { get; } = [];

    /// <summary>The array of a type: <c>quantitySlots</c>, <c>doubleElementsSlots</c>.</summary>
    public static string ArrayOf(string type)
    {
        string words = string.Concat(type.Replace("[]", "Array").TrimEnd('>').Split('<').Reverse());
        return $"{char.ToLowerInvariant(words[0])}{words[1..]}Slots";
    }

    /// <summary>A place for as long as the scope lasts. All of these are taken before any is lent.</summary>
    public string Keep(string type) => Place(type, Next(kept, type));

    /// <summary>A place until <see cref="EndStatement"/>.</summary>
    public string Lend(string type) => Place(type, kept.GetValueOrDefault(type) + Next(lent, type));

    public void EndStatement() => lent.Clear();

    private static int Next(Dictionary<string, int> counts, string type) => (counts[type] = counts.GetValueOrDefault(type) + 1) - 1;

    private string Place(string type, int position)
    {
        Lengths[type] = Math.Max(Lengths.GetValueOrDefault(type), position + 1);
        return $"{ArrayOf(type)}[{position}]";
    }
}
