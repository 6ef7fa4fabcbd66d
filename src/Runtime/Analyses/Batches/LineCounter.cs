namespace AlcLang.Runtime.Analyses.Batches;

/// <summary>Gives the lines of offsets that never fall, in one pass over a text however many they are.</summary>
internal sealed class LineCounter(string text)
{
    private int counted;
    private int line = 1;

    public int LineOf(int offset)
    {
        line += text.AsSpan(counted..offset).Count('\n');
        counted = offset;
        return line;
    }
}
