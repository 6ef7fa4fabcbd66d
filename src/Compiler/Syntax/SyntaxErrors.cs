using AlcLang.Runtime.Diagnostics;
using static System.FormattableString;

namespace AlcLang.Compiler.Syntax;

/// <summary>What can be wrong with a model's spelling and punctuation.</summary>
internal sealed class SyntaxErrors(DiagnosticBag bag)
{
    private const int LongestQuote = 40;

    private static readonly string[] Keywords =
    [
        "param", "table", "function", "extern", "shared", "let", "subsystem", "var", "minimize", "maximize",
        "constraint", "coupling", "coordination", "link", "owner", "model", "return", "import", "unit",
    ];

    public DiagnosticBag Bag => bag;

    public void Unexpected(TextSpan span, string found, string? wanted, string cure) =>
        bag.Error(101, span, wanted is null ? $"{Quote(found)} does not belong here" : $"expected {wanted}, but found {Quote(found)}", cure);

    public void Unfinished(TextSpan span, string? wanted, string cure) =>
        bag.Error(101, span, wanted is null ? "the statement is not finished" : $"expected {wanted} here", cure);

    public void MissingSemicolon(TextSpan span) => bag.Error(102, span, "this statement lacks its ';'", "add ';' here");

    public void UnknownCharacter(TextSpan span, char character, string cure) => bag.Error(
        103, span, char.IsControl(character) || char.IsSurrogate(character)
            ? Invariant($"the character U+{(int)character:X4} has no meaning here")
            : $"the character '{character}' has no meaning here", cure);

    public void NotAStatement(TextSpan span, string found) => bag.Error(104, span, $"no statement begins with {Quote(found)}", found switch
    {
        "}" => "take it away: every block before it is closed",
        "subject" or "s" or "st" or "such" => "begin each constraint with 'constraint'",
        "min" or "max" => $"write '{found}imize'",
        "variable" => "write 'var'",
        "include" or "using" or "use" or "from" => "bring in a file with: import \"teams/wing.alc\";",
        "parameter" or "const" or "constant" => "write 'param'",
        "for" or "forall" => "give the declaration indices: constraint name[i in 1..n]: ...",
        "%" or "-" or "!" => "begin a comment with //",
        _ when Spelling.Nearest(found, Keywords) is { } nearest => $"did you mean '{nearest}'?",
        _ => "begin with a keyword, such as 'param', 'shared', 'subsystem', 'var', 'let', 'minimize' or 'constraint'",
    });

    public void UnclosedBlock(TextSpan span) => bag.Error(105, span, "this '{' is never closed", "add '}' after the block's last statement");

    public void UnclosedComment(TextSpan span) => bag.Error(106, span with { End = span.Start + 2 }, "this comment is never closed", "end it with */");

    public void ReservedWord(TextSpan span, string word) => bag.Error(107, span, $"'{word}' is reserved, and cannot be a name", $"choose another name, such as '{word}_'");

    public void BoundAsRelation(TextSpan span, string cure) => bag.Error(108, span, "a variable's bounds follow 'in', and its first value follows 'start'", cure);

    public void LoneEquals(TextSpan span) => bag.Error(109, span, "'=' defines a name, and does not compare", "write '=='");

    public void RepeatedClause(TextSpan span, string keyword) => bag.Error(110, span, $"this declaration already has '{keyword}'", "keep one of the two");

    public void IntegerWithCatalogue(TextSpan span) => bag.Error(
        110, span, "the catalogue already says which values this variable takes", "take 'integer' away");

    public void NumberTooLarge(TextSpan span) => bag.Error(111, span, "this number is too large for a double", "write 'inf' for infinity");

    public void MisplacedFilter(TextSpan span, string cure) => bag.Error(112, span, "a filter cannot stand here, or in this form", cure);

    public void NumberInUnit(TextSpan span, string number) => bag.Error(
        113, span, $"the only number in a unit is 1, not {Quote(number)}", "give the multiple a name: unit kft = 1000 [ft];");

    public void TooLong(TextSpan span, int limit, string unit) => bag.Error(
        120, span, Invariant($"the model passes the limit of {limit:N0} {unit}"), "write repeated equations as loops, and move data into tables");

    public void TooDeep(TextSpan span) => bag.Error(
        121, span, Invariant($"this is nested deeper than the limit of {Limits.Nesting}"), "name the inner parts with 'let', or put the cases of a long conditional in a param array");

    private static string Quote(string text) => text.Length > LongestQuote ? $"'{text[..LongestQuote]}...'" : $"'{text}'";
}
