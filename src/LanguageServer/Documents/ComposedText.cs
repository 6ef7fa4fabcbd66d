using AlcLang.Runtime.Files;

namespace AlcLang.LanguageServer.Documents;

/// <summary>A text with its accents joined to their letters, as the compiler gets it from a file, and the way between the offsets of the two.</summary>
internal sealed class ComposedText
{
    // For each accent that was joined: its offset as typed, and the offset past its letter in the composed text.
    private readonly List<int> accents = [];
    private readonly List<int> letterEnds;

    public ComposedText(string typed)
    {
        Text = Accents.Compose(typed, accents);
        letterEnds = [.. accents.Select((offset, earlier) => offset - earlier)];
    }

    public string Text { get; }

    public int FromTyped(int offset) => offset - CountBelow(accents, offset);

    public int ToTyped(int offset) => offset + CountBelow(letterEnds, offset + 1);

    private static int CountBelow(List<int> rising, int limit) => rising.BinarySearch(limit) is var found && found >= 0 ? found : ~found;
}
