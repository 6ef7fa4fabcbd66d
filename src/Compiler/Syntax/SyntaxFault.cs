using AlcLang.Runtime.Units;
using Antlr4.Runtime;
using static AlcLang.Compiler.Syntax.AlcParser;

namespace AlcLang.Compiler.Syntax;

/// <summary>A token that does not fit, and what its writer most likely meant.</summary>
/// <param name="View">The source.</param>
/// <param name="Previous">The token before it.</param>
/// <param name="Found">The token.</param>
/// <param name="Next">The token after it.</param>
/// <param name="Expected">The one kind of token that would fit, or 0.</param>
/// <param name="Rule">The rule of the grammar that met it.</param>
/// <param name="Keyword">The kind of the statement's first token.</param>
internal sealed record SyntaxFault(TokenView View, IToken Previous, IToken Found, IToken Next, int Expected, int Rule, int Keyword)
{
    private const string WithoutColon = "write '=' without the colon";

    // As circuit simulators let them follow a number.
    private static readonly Dictionary<string, int> PowersOfPrefixes = new()
    {
        ["p"] = -12,
        ["n"] = -9,
        ["u"] = -6,
        ["µ"] = -6,
        ["m"] = -3,
        ["k"] = 3,
        ["meg"] = 6,
    };

    public bool LacksSemicolon => (Expected == Semicolon || (Rule is RULE_coordination or RULE_constraint && Expected == 0 && Previous.IsName()))
        && (Found.IsEnd() || Found.Type == CloseBrace || Found.IsStatementKeyword() || (Found.IsName() && !View.AreOnOneLine(Previous, Found)));

    private string Text => View.TextOf(Found);

    private TextSpan AfterPrevious => new(Previous.Span().End, Previous.Span().End);

    private bool FollowsOperand => Previous.EndsOperand();

    private bool IsInUnit => Rule is >= RULE_annotation and <= RULE_unitExponent;

    private bool Touches => Previous.Span().End == Found.StartIndex;

    public void Report(SyntaxErrors errors, IToken? openBrace)
    {
        if (openBrace is not null && Expected == CloseBrace)
            errors.UnclosedBlock(openBrace.Span());
        else if (LacksSemicolon)
            errors.MissingSemicolon(AfterPrevious);
        else if (Found.Type == Unknown)
            errors.UnknownCharacter(Found.Span(), Text[0], CureForCharacter());
        else if (Found.IsReserved() && (Rule == RULE_name || (Rule == RULE_ports && Previous.Type == OpenParenthesis)))
            errors.ReservedWord(Found.Span(), Text);
        else if (Rule == RULE_variable && Found.Type is >= Less and <= GreaterOrEqual or Assign)
            errors.BoundAsRelation(Found.Span(), CureForBound());
        else if (IsInUnit && (Previous.Type, Found.Type) == (Colon, Assign))
            errors.Unexpected(Previous.Span(), ":", "'='", WithoutColon);
        else if (Found.IsEnd() || !View.AreOnOneLine(Previous, Found))
            errors.Unfinished(AfterPrevious, Wanted(), Cure());
        else
            errors.Unexpected(Found.Span(), Text, Wanted(), Cure());
    }

    private string? Wanted() => Expected switch
    {
        Quoted => "a text in double quotes",
        Minus => "'--'",
        CloseCatalogue => "'}'",
        > 0 => DefaultVocabulary.GetDisplayName(Expected),
        _ when Rule == RULE_name => "a name",
        _ when IsInUnit => Rule == RULE_unitExponent ? "a number" : "a unit",
        _ when Rule is RULE_value or (>= RULE_expression and <= RULE_primary) => "a number, a name or '('",
        _ => null,
    };

    private string Cure() => Found.Type switch
    {
        If when !FollowsOperand => "within a larger expression, a conditional needs parentheses: (if c then a else b)",
        If => "write a conditional as: if c then a else b",
        In when IsInUnit => Next.Type == OpenBracket ? "give a unit after the colon, or take the colon away" : "write 'inch', since 'in' is reserved",
        _ when IsInUnit => "write a unit as a product, quotient or power of names: kg*m/s^2",
        For when Keyword == Constraint && Expected == Semicolon => "put the indices before the relation: constraint name[i in 1..n]: ...",
        Greater or Less when Previous.Type == Assign && Touches => $"write '{Text}='",
        Greater when Previous.Type == Less && Touches => "write '!='",
        Assign when Previous.Type == Equal && Touches => "write '=='",
        Through when Rule == RULE_catalogue => "write whole numbers as: integer in [2, 8]; and even steps as: in {2 * k for k in 1..4}",
        _ when Rule == RULE_catalogue || Previous.Type == OpenCatalogue =>
            "write a catalogue as: in {0.8, 1, 1.25}  or  in {sizes.area[r] for r in 1..rows(sizes)}",
        Identifier when Keyword is Var or Shared && Text is "binary" or "bool" or "boolean" => "write: integer in [0, 1]",
        Identifier when Keyword is Var or Shared && Text is "int" or "whole" or "discrete" => "write 'integer'",
        Comma when Rule == RULE_bounds => "bounds are two numbers; write a catalogue in braces: in {0.8, 1, 1.25}",
        Colon when Next.Type == Assign => WithoutColon,
        Colon when Rule == RULE_variable => "put the unit straight after the name and its indices: var x[1..n]: mm in [0, 10];",
        Colon when Expected == Through => "write a range with two dots: 1..n",
        Colon when Keyword is Minimize or Maximize => "an objective has no name: minimize expression;",
        Comma when Rule == RULE_variable => "declare each variable in a statement of its own",
        Comma when Previous.Type == Number && Next.Type == Number && Touches => "write numbers with a decimal point and without separators: 1234.5",
        Dot when Previous.Type == Number && Touches => $"write a digit after the point: {View.TextOf(Previous)}.0",
        OpenBracket when Previous.Type == CloseBracket && Keyword is Param or Var or Shared && Expected == Semicolon && Next.IsName() =>
            "write all indices in one pair of brackets, as in m[i, j]; a unit follows a colon: name[1..n]: mm",
        OpenBracket when Previous.Type == CloseBracket => "write all indices in one pair of brackets: m[i, j]",
        OpenBracket when Previous.Type == CloseParenthesis => "only a number takes a unit in brackets: write (...) * 1 [m]",
        OpenParenthesis when Previous.Type == In => "write bounds in square brackets, with 'inf' for none: in [0, inf]",
        CloseBracket when Rule == RULE_range && Previous.IsName() => "write a range with both ends, as in x[1..n]; a unit follows a colon, as in x: mm",
        CloseBracket when Expected == Through => "write a range with both ends: x[1..n]",
        OpenBrace when Rule == RULE_value => "write the values in square brackets: [1, 2, 4]",
        OpenBrace when Expected == Semicolon && View.TextOf(Previous) is "sum" or "prod" => $"write {View.TextOf(Previous)}(term for i in 1..n)",
        _ when Rule is RULE_steps or RULE_step or RULE_clause => "write each step as in: " + BatchForms.All,
        _ when Expected == Else => "a conditional needs both branches: if c then a else b",
        Identifier when Previous.Type == Number && !Touches && BuiltinUnits.Find(Text) is not null =>
            $"write a unit in square brackets, as in {View.TextOf(Previous)} [{Text}], and a product with '*'",
        Identifier when Previous.Type == Number && Touches && PowersOfPrefixes.TryGetValue(Text, out int power) =>
            FormattableString.Invariant($"write a power of ten as {View.TextOf(Previous)}e{power}, a unit in square brackets, and a product with '*'"),
        Identifier when Previous.Type == Identifier && Rule is RULE_primary && Expected == CloseBracket => "write a product of units with '*': N*m",
        _ when IsProductWithoutSign() => $"if this is a product, write it with '*': {View.TextOf(Previous)} * {Text}{(Found.Type == OpenParenthesis ? "...)" : "")}",
        _ when Expected is CloseParenthesis or CloseBracket && Rule is RULE_primary or RULE_arguments or RULE_subscript => "close each bracket that the expression opens",
        _ when Rule >= RULE_expression && Rule != RULE_name => "complete the expression, or take away the operator before this place",
        _ => "write it as in: " + Form(),
    };

    private bool IsProductWithoutSign() =>
        FollowsOperand && Expected is Semicolon or CloseParenthesis && Rule != RULE_ports && View.AreOnOneLine(Previous, Found)
        && Found.Type is Identifier or OpenParenthesis or Number && Keyword is Param or Let or Function or Return or Minimize or Maximize or Constraint;

    private string CureForBound()
    {
        string name = Previous.IsName() ? View.TextOf(Previous) : "x";
        string value = Next.Type is Number or Identifier ? View.TextOf(Next) : "value";
        string clause = Found.Type switch
        {
            Assign => $"start {value}",
            Less or LessOrEqual => $"in [-inf, {value}]",
            _ => $"in [{value}, inf]",
        };
        return $"write: {(Keyword == Shared ? "shared" : "var")} {name} {clause};";
    }

    private string CureForCharacter() => Text[0] switch
    {
        '&' or '∧' => "write 'and'",
        '|' or '∨' => "write 'or', or abs(x) for a magnitude",
        '!' or '¬' or '~' => "write 'not', or '!=' for 'is not equal'",
        '%' when IsInUnit => "write 'percent'",
        '$' or '€' or '£' => "declare money as a unit, with 'unit USD;', and write 5 [USD]",
        '%' => "write mod(a, b) for a remainder, and // before a comment",
        '?' => "write a conditional as: if c then a else b",
        '²' => "write ^2",
        '³' => "write ^3",
        '¹' or (>= '⁰' and <= '⁻') => "write a power with '^', as in x^-1",
        >= '₀' and <= '₉' => "write an index in brackets, as in x[1], or plain digits in the name",
        '∞' => "write 'inf'",
        '√' => "write sqrt(x)",
        '∑' => "write sum(term for i in 1..n)",
        '∏' => "write prod(factor for i in 1..n)",
        '∈' => "write 'in'",
        '…' => "write a range with two dots: 1..n",
        '→' => "write '->'",
        '—' => Keyword == Link ? "write two hyphens: --" : "write '-'",
        '°' => "write an angle as 30 [deg], and a temperature as 20 [degC] or 68 [degF]",
        '"' or '“' => "close the text with a double quote on the same line",
        '\'' or '‘' or '’' => "write a text in double quotes",
        '\\' => "take it away: a statement may run over several lines without it",
        _ => "take it away, or put it in a comment after //",
    };

    private string Form() => Keyword switch
    {
        Model => "model Name;",
        Import => "import \"teams/wing.alc\";",
        UnitWord => "unit USD;  or  unit knot = 1852 [m/h];",
        Param => "param n = 10;  or  param a[1..3] = [1, 2, 4];",
        Table => "table bus = csv(\"bus.csv\");",
        Var => "var x[1..n] in [0, 10] start 1;",
        Shared => "shared y[1..n] in [0, 10] start 1;",
        Let => "let area = width * height;",
        Function => "function f(a, b) = a * b;",
        Return => "return a * b;",
        Extern => "extern aero(span, area) -> (lift, drag) = process(\"python3\", \"aero.py\");",
        Subsystem => "subsystem Wing { ... }  or  subsystem Panel[k in 1..n] under Wing { ... }",
        Coupling => "coupling { ... }",
        Minimize or Maximize => "minimize x^2 + y;",
        Constraint => "constraint name[i in 1..n]: a <= b;",
        Coordination => "coordination distributed;",
        Link => "link y: First -- Second;",
        _ => "owner y: First;",
    };
}
