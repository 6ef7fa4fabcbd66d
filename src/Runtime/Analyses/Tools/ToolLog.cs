using System.Text;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>The end of what a tool has printed beside its answers. However much that is, what we keep is bounded.</summary>
internal sealed class ToolLog
{
    private const int KeptCharacters = 2000;

    private readonly StringBuilder text = new();

    public void Add(ReadOnlySpan<char> more)
    {
        lock (text)
            text.Append(more[Math.Max(0, more.Length - KeptCharacters)..]).Remove(0, Math.Max(0, text.Length - KeptCharacters));
    }

    public void AddAll(TextReader reader)
    {
        char[] buffer = new char[KeptCharacters];
        for (int count; (count = reader.Read(buffer)) > 0;)
            Add(buffer.AsSpan(0, count));
    }

    public override string ToString()
    {
        lock (text)
            return text.ToString();
    }
}
