using System.Text;

namespace AlcLang.Compiler.Emit;

/// <summary>Lines of C#, indented by their braces.</summary>
internal sealed class CodeWriter(int depth = 0)
{
    private readonly StringBuilder text = new();

    public int LineCount { get; private set; }

    public bool IsOutermost => depth == 0;

    public void Line(string line = "")
    {
        text.Append(' ', line == "" ? 0 : 4 * depth).Append(line).Append('\n');
        LineCount++;
    }

    public void Open(string? head = null)
    {
        if (head is not null)
            Line(head);
        Line("{");
        depth++;
    }

    public void Close(int count = 1)
    {
        for (int i = 0; i < count; i++)
        {
            depth--;
            Line("}");
        }
    }

    public void Append(CodeWriter other) => text.Append(other.text);

    public string AsOneLine() =>
        string.Join(' ', text.ToString().Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));

    public override string ToString() => text.ToString();
}
