using System.Globalization;
using System.Text.RegularExpressions;

namespace AlcLang.Compiler.Syntax;

/// <summary>
/// The warnings that comments such as <c>// allow ALC0230</c> silence. Each comment belongs to a statement rather than
/// to a line, since the formatter moves statements to other lines.
/// </summary>
internal sealed partial class Allowances
{
    private readonly SyntaxTree tree;
    private readonly HashSet<(int Code, TextSpan Statement)> allowed = [];

    public Allowances(SyntaxTree tree)
    {
        this.tree = tree;
        foreach (var comment in tree.Tokens.Where(token => token.Kind is AlcLexer.LineComment or AlcLexer.BlockComment))
        {
            foreach (Capture code in AllowComment().Match(tree.TextOf(comment.Span)).Groups["code"].Captures)
            {
                var statement = SubjectOf(comment.Span.Start, tree.Statements);
                if (statement is not null && tree.Source.AreInOneFile(comment.Span.Start, statement.Span.Start))
                    allowed.Add((int.Parse(code.ValueSpan, CultureInfo.InvariantCulture), statement.Span));
            }
        }
    }

    /// <summary>Whether a statement around this offset allows the warning.</summary>
    public bool Covers(int code, int offset)
    {
        var block = tree.Statements;
        while (block.ElementAtOrDefault(CountBefore(offset, block) - 1) is { } statement && offset < statement.Span.End)
        {
            if (allowed.Contains((code, statement.Span)))
                return true;
            block = BodyOf(statement);
        }

        return false;
    }

    [GeneratedRegex(@"^(?://|#|/\*)\s*allow(?:[\s,]+ALC(?<code>[0-9]{4})\b)+")]
    private static partial Regex AllowComment();

    private static StatementSyntax[] BodyOf(StatementSyntax statement) => statement switch
    {
        SubsystemSyntax subsystem => subsystem.Body,
        CouplingSyntax coupling => coupling.Body,
        FunctionSyntax function => function.Body,
        _ => [],
    };

    /// <summary>How many statements of a block begin at or before an offset.</summary>
    private static int CountBefore(int offset, StatementSyntax[] block)
    {
        int low = 0, high = block.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = block[middle].Span.Start <= offset ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The statement that a comment lies within, or that ends before it on its line, or else the next.</summary>
    private StatementSyntax? SubjectOf(int comment, StatementSyntax[] block)
    {
        int before = CountBefore(comment, block);
        var (previous, next) = (block.ElementAtOrDefault(before - 1), block.ElementAtOrDefault(before));
        if (previous is null)
            return next;
        if (comment < previous.Span.End)
            return BodyOf(previous) is [_, ..] body ? SubjectOf(comment, body) : previous;
        return tree.Lines.LineOf(previous.Span.End - 1) == tree.Lines.LineOf(comment) ? previous : next;
    }
}
