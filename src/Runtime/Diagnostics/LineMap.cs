using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Diagnostics;

/// <summary>Converts between offsets in a text and its lines and columns. Lines end where <see cref="Diagnostic"/> ends them.</summary>
internal sealed class LineMap
{
    private const string LineEnds = "\n\r\f\u0085\u2028\u2029";

    private readonly List<int> starts = [0];
    private readonly string text;

    public LineMap(string text)
    {
        this.text = text;
        for (int offset = 0; offset < text.Length; offset++)
        {
            if (text[offset] is < ' ' or > '~' && LineEnds.Contains(text[offset]) && !text.AsSpan(offset).StartsWith("\r\n"))
                starts.Add(offset + 1);
        }
    }

    public int LineOf(int offset)
    {
        int found = starts.BinarySearch(offset);
        return found >= 0 ? found + 1 : ~found;
    }

    /// <summary>The offset of a line's first character. Lines count from 1.</summary>
    public int StartOf(int line) => line > starts.Count ? text.Length : starts[line - 1];

    public ReadOnlySpan<char> TextOf(int line) => text.AsSpan()[StartOf(line)..StartOf(line + 1)];

    /// <summary>The part of a stretch of text that lies on its first line.</summary>
    public SourceLocation Locate(int offset, int length)
    {
        int line = LineOf(offset);
        int lineEnd = StartOf(line) + TextOf(line).TrimEnd(LineEnds).Length;
        return new SourceLocation(line, offset - StartOf(line) + 1, Math.Clamp(lineEnd - offset, 0, length));
    }
}
