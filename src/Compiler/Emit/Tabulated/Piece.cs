using System.Text;

namespace AlcLang.Compiler.Emit.Tabulated;

/// <summary>One C# statement of our own, with any block, parted into its literals and the rest.</summary>
/// <param name="Shape">The code, with a mark in place of each literal.</param>
/// <param name="Literals">The numbers and texts, as C# writes them.</param>
internal sealed record Piece(string Shape, string[] Literals)
{
    // Control characters, which CSharp lets into no code.
    private const char WholeMark = '\u0001';
    private const char NumberMark = '\u0002';
    private const char TextMark = '\u0003';

    /// <summary>The outermost statements of some code.</summary>
    public static IEnumerable<Piece> AllOf(string code)
    {
        int start = 0;
        for (int end = code.IndexOf('\n') + 1; start < code.Length; end = code.IndexOf('\n', end) + 1)
        {
            if (end < code.Length && (code[end] is ' ' or '{' or '}' || code.AsSpan(end).StartsWith("else\n")))
                continue;
            yield return Of(code.AsSpan(start, end - start - 1));
            start = end;
        }
    }

    /// <summary>The code again, with the chosen literals read from a row in their order.</summary>
    public string Write(bool[] isRead)
    {
        var code = new StringBuilder();
        int literal = 0, column = 0;
        foreach (char character in Shape)
        {
            string? method = character switch { WholeMark => "Whole", NumberMark => "Number", TextMark => "Text", _ => null };
            if (method is null)
                code.Append(character);
            else if (isRead[literal++])
                code.Append("row.").Append(method).Append('(').Append(column++).Append(')');
            else
                code.Append(Literals[literal - 1]);
        }

        return code.ToString();
    }

    private static Piece Of(ReadOnlySpan<char> code)
    {
        var shape = new StringBuilder(code.Length);
        List<string> literals = [];
        while (!code.IsEmpty)
        {
            // A minus that subtracts has a space after it.
            bool isText = code[0] == '"', isNumber = code is [>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..];
            var token = code[..(isText ? TextLength(code) : isNumber ? NumberLength(code) : WordLength(code))];
            code = code[token.Length..];
            if (isText || isNumber)
            {
                shape.Append(isText ? TextMark : token.ContainsAny('.', 'E') ? NumberMark : WholeMark);
                literals.Add(token.ToString());
            }
            else
            {
                shape.Append(token);
            }
        }

        return new Piece(shape.ToString(), [.. literals]);
    }

    private static int TextLength(ReadOnlySpan<char> code)
    {
        int end = 1;
        while (code[end] != '"')
            end += code[end] == '\\' ? 2 : 1;
        return end + 1;
    }

    private static int NumberLength(ReadOnlySpan<char> code)
    {
        int end = 1;
        while (end < code.Length && (char.IsAsciiDigit(code[end]) || code[end] is '.' or 'E' || code[end - 1] == 'E'))
            end++;
        return end;
    }

    /// <summary>That of an identifier, or else 1.</summary>
    private static int WordLength(ReadOnlySpan<char> code)
    {
        int end = 0;
        while (end < code.Length && (char.IsLetterOrDigit(code[end]) || code[end] == '_'))
            end++;
        return Math.Max(end, 1);
    }
}
