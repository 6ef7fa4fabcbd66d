using System.Globalization;
using System.Text;
using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Emit;

/// <summary>How tightly a C# expression binds.</summary>
internal enum Precedence
{
    Conditional,
    Or,
    And,
    Comparison,
    Additive,
    Multiplicative,
    Unary,
    Primary,
}

/// <summary>A C# expression.</summary>
internal readonly record struct Code(string Text, Precedence Precedence = Precedence.Primary)
{
    public string AtLeast(Precedence precedence) => Precedence < precedence ? $"({Text})" : Text;

    public override string ToString() => Text;
}

/// <summary>C#'s way to write numbers, texts and operations. A model's text reaches generated code only through here and <see cref="Names"/>.</summary>
internal static class CSharp
{
    private const int LongestComment = 140;

    public static Code Number(double value)
    {
        string digits = value.ToString("R", CultureInfo.InvariantCulture);
        return value switch
        {
            Math.PI => new("Math.PI"),
            double.PositiveInfinity => new("double.PositiveInfinity"),
            double.NegativeInfinity => new("double.NegativeInfinity"),
            double.NaN => new("double.NaN"),
            _ => new(digits.AsSpan().ContainsAny('.', 'E') ? digits : digits + ".0", double.IsNegative(value) ? Precedence.Unary : Precedence.Primary),
        };
    }

    public static string Text(string value)
    {
        var literal = new StringBuilder("\"");
        foreach (char character in value)
        {
            if (character is '"' or '\\' or '\n')
                literal.Append('\\').Append(character == '\n' ? 'n' : character);
            else if (IsPrintable(character))
                literal.Append(character);
            else
                literal.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:X4}");
        }

        return literal.Append('"').ToString();
    }

    public static string Texts(IEnumerable<string> values) => ArrayOf("string", values.Select(Text));

    public static string ArrayOf(string type, IEnumerable<string> items) =>
        string.Join(", ", items) is { Length: > 0 } list ? $"new {type}[] {{ {list} }}" : $"new {type}[0]";

    /// <summary>Where a statement stands, and its text up to any block, as one line.</summary>
    public static string Comment(SyntaxTree tree, StatementSyntax statement)
    {
        var text = tree.Source.Text.AsSpan(statement.Span.Start, statement.Span.Length);
        int block = statement is VariableSyntax ? -1 : text.IndexOf('{');
        return Comment(tree, tree.Lines.LineOf(statement.Span.Start), block >= 0 ? text[..block] : text);
    }

    /// <summary>The start of a stretch of the source that begins on this line, as one line.</summary>
    public static string Comment(SyntaxTree tree, int line, ReadOnlySpan<char> source)
    {
        var (file, number) = tree.Source.FindLine(line);
        string place = file.Name == "" ? "" : " of " + string.Concat(file.Name.Where(IsPrintable));
        var comment = new StringBuilder().Append(CultureInfo.InvariantCulture, $"// Line {number}{place}: ");
        foreach (char character in source)
        {
            if (comment.Length >= LongestComment)
                return comment.Append("...").ToString();
            if (IsPrintable(character) && character != ' ')
                comment.Append(character);
            else if (comment[^1] != ' ')
                comment.Append(' ');
        }

        return comment.ToString().TrimEnd();
    }

    public static Code Apply(Operation operation, Code[] operands) => operation switch
    {
        Operation.Add => Binary(operands, "+", Precedence.Additive),
        Operation.Subtract => Binary(operands, "-", Precedence.Additive),
        Operation.Multiply => Binary(operands, "*", Precedence.Multiplicative),
        Operation.Divide => Binary(operands, "/", Precedence.Multiplicative),
        Operation.Less => Binary(operands, "<", Precedence.Comparison),
        Operation.LessOrEqual => Binary(operands, "<=", Precedence.Comparison),
        Operation.Greater => Binary(operands, ">", Precedence.Comparison),
        Operation.GreaterOrEqual => Binary(operands, ">=", Precedence.Comparison),
        Operation.Equal => Binary(operands, "==", Precedence.Comparison),
        Operation.NotEqual => Binary(operands, "!=", Precedence.Comparison),
        Operation.And => Binary(operands, "&&", Precedence.And),
        Operation.Or => Binary(operands, "||", Precedence.Or),
        Operation.Negate => new("-" + operands[0].AtLeast(Precedence.Primary), Precedence.Unary),
        Operation.Not => new("!" + operands[0].AtLeast(Precedence.Primary), Precedence.Unary),
        Operation.If => new($"{operands[0].AtLeast(Precedence.Or)} ? {operands[1].AtLeast(Precedence.Or)} : {operands[2]}", Precedence.Conditional),
        Operation.Power => Call("Math.Pow", operands),
        Operation.Ceil => Call("Math.Ceiling", operands),
        Operation.Erf or Operation.Mod or Operation.Chain or Operation.LowerPower => Call($"Functions.{operation}", operands),
        _ => Call($"Math.{operation}", operands),
    };

    public static Code Call(string method, Code[] arguments) => new($"{method}({string.Join(", ", arguments)})");

    // C# reads 'f(a < b, c > (d))' as a generic call. Conditions here are never arguments by themselves, so that cannot arise.
    private static Code Binary(Code[] operands, string symbol, Precedence precedence) =>
        new($"{operands[0].AtLeast(precedence)} {symbol} {operands[1].AtLeast(precedence + 1)}", precedence);

    private static bool IsPrintable(char character) => character is >= ' ' and <= '~' || (character > '~' && char.IsLetterOrDigit(character));
}
