using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Runtime.Analyses.Batches;

/// <summary>A place in a template where an input is written.</summary>
/// <param name="Start">The offset of its first brace.</param>
/// <param name="End">The offset past its last.</param>
/// <param name="Input">Which input; -1 for the field that writes two opening braces.</param>
/// <param name="Format">Null for all the digits.</param>
internal sealed record Field(int Start, int End, int Input, NumberFormat? Format)
{
    public string Print(double[] inputs) => Input < 0 ? "{{" : Format?.Print(inputs[Input]) ?? inputs[Input].ToString("R", CultureInfo.InvariantCulture);
}

/// <summary>What is wrong at an offset of a template.</summary>
internal sealed class TemplateException(int offset, string message, string cure) : Exception(message)
{
    public int Offset => offset;

    public string Cure => cure;
}

/// <summary>A text with fields such as <c>{{width}}</c>, <c>{{area[3]}}</c> and <c>{{width:%10.4e}}</c>.</summary>
internal sealed partial class Template
{
    /// <summary>Fifty for each input that a tool may have. Each call prints them all, and each difference looks at them.</summary>
    public const int MostFields = 100_000;

    private const string Braces = "\"{{\"";

    private readonly string text;

    /// <exception cref="TemplateException">A field is faulty.</exception>
    public Template(string text, AnalysisDeclaration declaration)
    {
        this.text = text;
        Fields = [.. FieldSyntax().Matches(text).Take(MostFields + 1).Select(match => Parse(match, declaration))];
        if (Fields.Length > MostFields)
        {
            throw new TemplateException(
                Fields[^1].Start,
                FormattableString.Invariant($"this field is past the limit of {MostFields:N0}"),
                "write each input once, as a parameter of the deck or for a script that makes the deck");
        }
    }

    public Field[] Fields { get; }

    /// <summary>Counted from 1. Filling adds and removes no line.</summary>
    public IEnumerable<int> LinesWithFields => Fields.Select(each => each.Start).Select(new LineCounter(text).LineOf).Distinct();

    public string Fill(double[] inputs)
    {
        var filled = new StringBuilder();
        int done = 0;
        foreach (var field in Fields)
        {
            filled.Append(text, done, field.Start - done).Append(field.Print(inputs));
            done = field.End;
        }

        return filled.Append(text, done, text.Length - done).ToString();
    }

    private static Field Parse(Match match, AnalysisDeclaration declaration)
    {
        int start = match.Index, end = start + match.Length;
        if (!match.Groups["body"].Success)
            throw new TemplateException(start, "this '{{' is not closed", "end it with '}}' on the same line, or write {{" + Braces + "}} for the braces themselves");
        if (match.Groups["body"].Value == Braces)
            return new Field(start, end, -1, null);

        string[] parts = match.Groups["body"].Value.Split(':', 2, StringSplitOptions.TrimEntries);
        string name = string.Concat(parts[0].Where(character => !char.IsWhiteSpace(character)));
        int input = Array.IndexOf(declaration.Inputs, name);
        if (input < 0)
            throw new TemplateException(start, $"'{declaration.Name}' has no input '{AnalysisErrors.Shortened(parts[0])}' that is one number", Suggestion(name, declaration));
        if (parts.Length == 1)
            return new Field(start, end, input, null);
        return new Field(start, end, input, NumberFormat.Parse(parts[1])
            ?? throw new TemplateException(start, $"'{AnalysisErrors.Shortened(parts[1])}' is no format of a number", "write it as for printf: %10.4e, %8.3f, %.9g or %5d"));
    }

    private static string Suggestion(string name, AnalysisDeclaration declaration)
    {
        if (Array.Find(declaration.InputPorts, port => port.Rank > 0 && port.Name == name.Split('[')[0]) is { } array)
            return $"name one element of {array.Declared}, as in {{{{{array.ElementNames.First()}}}}}";
        return Spelling.Nearest(name, declaration.Inputs) is { } nearest
            ? $"did you mean '{nearest}'?"
            : $"its inputs are: {string.Join(", ", declaration.InputPorts.Select(port => port.Declared))}";
    }

    // Of three braces the first is the deck's own, as in SPICE's {{{r}}}.
    [GeneratedRegex("""\{\{(?!\{)(?:(?<body>"\{\{"|[^{}\n]*)\}\})?""")]
    private static partial Regex FieldSyntax();
}
