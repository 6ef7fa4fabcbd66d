using System.Text;
using System.Text.Json;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>Reads the line with which a process answers a call.</summary>
internal static class ReplyReader
{
    // JSON has no such numbers, but Python, C and Fortran print them.
    private static readonly string[] NonFinite = ["-infinity", "+infinity", "infinity", "-inf", "+inf", "inf", "-nan", "nan"];

    /// <exception cref="FormatException">The line is no answer. The message completes "the answer ...".</exception>
    public static AnalysisReply Read(string line, AnalysisDeclaration declaration)
    {
        try
        {
            using var document = JsonDocument.Parse(NonFiniteAsNull(line.TrimStart('\uFEFF')), new JsonDocumentOptions { AllowDuplicateProperties = false });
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

        double[] values = Array.ConvertAll(
            declaration.Outputs,
            name => outputs.TryGetProperty(name, out var value) ? Number(value, name) : throw new FormatException($"lacks the output '{name}'"));
        return new AnalysisReply(values, Member(root, "partials") is { } partials ? Partials(partials, declaration) : null);
    }

    private static double[] Partials(JsonElement partials, AnalysisDeclaration declaration)
    {
        if (partials.ValueKind != JsonValueKind.Object)
            throw new FormatException("has \"partials\" that are not an object");
        int inputs = declaration.Inputs.Length;
        double[] values = AnalysisReply.Unknown(declaration.Outputs.Length * inputs);
        for (int output = 0; output < declaration.Outputs.Length; output++)
        {
            if (Member(partials, declaration.Outputs[output]) is not { } row)
                continue;
            if (row.ValueKind != JsonValueKind.Object)
                throw new FormatException($"has partials of '{declaration.Outputs[output]}' that are not an object by input");
            for (int input = 0; input < inputs; input++)
            {
                if (Member(row, declaration.Inputs[input]) is { } value)
                    values[(output * inputs) + input] = Number(value, declaration.Inputs[input]);
            }
        }

        return values;
    }

    private static JsonElement? Member(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static double Number(JsonElement value, string name) => value.ValueKind switch
    {
        JsonValueKind.Number => value.TryGetDouble(out double number) ? AnalysisReply.FiniteOrNaN(number) : double.NaN,
        JsonValueKind.Null => double.NaN,
        JsonValueKind.String when NonFinite.Contains(value.GetString(), StringComparer.OrdinalIgnoreCase) => double.NaN,
        _ => throw new FormatException($"has something other than a number for '{name}'"),
    };

    private static string NonFiniteAsNull(string line)
    {
        var json = new StringBuilder(line.Length);
        bool quoted = false;
        for (int at = 0; at < line.Length; at++)
        {
            if (!quoted && NonFiniteAt(line.AsSpan(at)) is { } word)
            {
                json.Append("null");
                at += word.Length - 1;
                continue;
            }

            json.Append(line[at]);
            if (line[at] == '"')
                quoted = !quoted;
            else if (line[at] == '\\' && at + 1 < line.Length)
                json.Append(line[++at]);
        }

        return json.ToString();
    }

    private static string? NonFiniteAt(ReadOnlySpan<char> text)
    {
        foreach (string word in NonFinite)
        {
            if (text.StartsWith(word, StringComparison.OrdinalIgnoreCase))
                return word;
        }

        return null;
    }
}
