using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>Reads the line with which a process answers a call.</summary>
internal static partial class ReplyReader
{
    /// <summary>In characters. A longer line comes in pieces of this length.</summary>
    public const int LongestLine = 1 << 24;

    /// <summary>The part of a line that is meant as an answer, however faulty; null for a line of the tool's log.</summary>
    public static string? AnswerIn(string line)
    {
        if (WholeAnswer().IsMatch(line) || MisshapenAnswer().IsMatch(line))
            return line.Length >= LongestLine ? line : line.TrimStart().TrimStart('\uFEFF').Trim();

        // An answer may follow a prompt or progress marks that lack their line end.
        bool isClosed = line.AsSpan().TrimEnd() is [.., '}'];
        return isClosed && AnswerStart().Match(line) is { Success: true } start ? line[start.Index..].Trim() : null;
    }

    /// <exception cref="FormatException">The line is no answer. The message completes "the answer ...".</exception>
    public static AnalysisReply Read(string line, AnalysisDeclaration declaration)
    {
        if (line.Length >= LongestLine)
            throw new FormatException(FormattableString.Invariant($"reaches the limit of {LongestLine:N0} characters"));
        try
        {
            using var document = JsonDocument.Parse(AsJson(line.TrimStart('\uFEFF')), new JsonDocumentOptions { AllowDuplicateProperties = false });
            return Read(document.RootElement, declaration);
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException or ArgumentException)
        {
            // The latter two are how System.Text.Json refuses half of a surrogate pair.
            throw new FormatException("is not JSON", exception);
        }
    }

    private static AnalysisReply Read(JsonElement root, AnalysisDeclaration declaration)
    {
        if (root.ValueKind != JsonValueKind.Object)
            throw new FormatException("is not a JSON object");
        if (Member(root, "error") is { ValueKind: not JsonValueKind.False } error && error.ToString() is { Length: > 0 } message)
            return AnalysisReply.Failed(declaration.Outputs.Length, message);
        if (Member(root, "outputs") is not { ValueKind: JsonValueKind.Object } outputs)
        {
            return root.TryGetProperty("error", out var wordless) && wordless.ValueKind == JsonValueKind.String
                ? AnalysisReply.Failed(declaration.Outputs.Length, "no reason given")
                : throw new FormatException("has neither an object \"outputs\" nor an \"error\"");
        }

        double[] values = new double[declaration.Outputs.Length];
        foreach (var port in declaration.OutputPorts)
        {
            if (!outputs.TryGetProperty(port.Name, out var value))
                throw new FormatException($"lacks the output '{port.Name}'");
            foreach (var (element, number) in Flatten(value, port.Lengths, port.Name).Index())
                values[port.Offset + element] = number;
        }

        return new AnalysisReply(values, Member(root, "partials") is { } partials ? Partials(partials, declaration) : null);
    }

    private static double[] Partials(JsonElement partials, AnalysisDeclaration declaration)
    {
        if (partials.ValueKind != JsonValueKind.Object)
            throw new FormatException("has \"partials\" that are not an object");
        int inputs = declaration.Inputs.Length;
        double[] values = AnalysisReply.Unknown(declaration.Outputs.Length * inputs);
        foreach (var output in declaration.OutputPorts)
        {
            if (Member(partials, output.Name) is not { } row)
                continue;
            if (row.ValueKind != JsonValueKind.Object)
                throw new FormatException($"has partials of '{output.Name}' that are not an object by input");
            foreach (var input in declaration.InputPorts)
            {
                if (Member(row, input.Name) is not { } block)
                    continue;
                foreach (var (entry, number) in Flatten(block, [.. output.Lengths, .. input.Lengths], $"{output.Name}' by '{input.Name}").Index())
                    values[((output.Offset + (entry / input.Count)) * inputs) + input.Offset + (entry % input.Count)] = number;
            }
        }

        return values;
    }

    /// <summary>The numbers of lists that are nested to these lengths. A null may stand for a whole list.</summary>
    private static IEnumerable<double> Flatten(JsonElement value, int[] lengths, string name)
    {
        if (lengths is not [var length, .. var inner])
            return [Number(value, name)];
        if (value.ValueKind == JsonValueKind.Null)
            return AnalysisReply.Unknown(lengths.Aggregate((count, next) => count * next));
        if (value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == length)
            return value.EnumerateArray().SelectMany(item => Flatten(item, inner, name));
        string found = value.ValueKind == JsonValueKind.Array ? FormattableString.Invariant($"a list of {value.GetArrayLength()}") : "no list";
        throw new FormatException(FormattableString.Invariant($"has {found} for '{name}', where a list of {length} is needed"));
    }

    private static JsonElement? Member(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static double Number(JsonElement value, string name) => value.ValueKind switch
    {
        JsonValueKind.Number => value.TryGetDouble(out double number) ? AnalysisReply.FiniteOrNaN(number) : double.NaN,
        JsonValueKind.Null => double.NaN,
        JsonValueKind.String when QuotedNotFinite().IsMatch(value.GetString()!) => double.NaN,
        _ => throw new FormatException($"has something other than a number for '{name}'"),
    };

    /// <summary>Respells the numbers that programs print and JSON lacks. Strings stay as they are.</summary>
    private static string AsJson(string line) => Token().Replace(line, token =>
    {
        if (token.Value[0] == '"')
            return token.Value;
        double value = token.Groups["finite"].Success ? PrintedNumber.Parse(token.Value) : double.NaN;

        // The space keeps two fields that ran together from passing as one number.
        return double.IsNaN(value) ? "null" : value.ToString("R", CultureInfo.InvariantCulture) + " ";
    });

    [GeneratedRegex("""^[\s\uFEFF]*\{.*["'](?:outputs|error)["']\s*:""")]
    private static partial Regex WholeAnswer();

    // An object under another name, or a line of an indented answer. Taken for the log, they would be waited out.
    [GeneratedRegex("""^\s*(?:\{\s*["']?(?:output|result)s?["']?|"outputs")\s*:\s*\{""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MisshapenAnswer();

    [GeneratedRegex("""\{\s*"outputs"\s*:""")]
    private static partial Regex AnswerStart();

    [GeneratedRegex($"""
        "(?>[^"\\]+|\\.)*"?|{PrintedNumber.NotFinite}|{PrintedNumber.Stars}|(?<finite>{PrintedNumber.Finite})
        """, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Token();

    [GeneratedRegex($"^{PrintedNumber.NotFinite}$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex QuotedNotFinite();
}
