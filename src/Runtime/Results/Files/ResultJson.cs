using System.Text.Encodings.Web;
using System.Text.Json;
using AlcLang.Runtime.Analyses;

namespace AlcLang.Runtime.Results.Files;

/// <summary>A result as one JSON document, which scripts read and a later solve can start from.</summary>
internal static class ResultJson
{
    public const int FormatVersion = 1;

    // Nobody reads a longer result by eye, and indentation would double its size.
    private const int MostIndentedEntries = 5000;
    private const int FlushBytes = 1 << 16;

    /// <summary>Reads a file that <see cref="Write"/> made. What was written as null comes back as NaN.</summary>
    /// <exception cref="ModelException">The file is missing, cut short, of another kind or of a later version.</exception>
    public static SolveResult Read(string path) => ResultJsonReader.Read(path);

    public static void Write(SolveResult result, Stream stream)
    {
        using var json = Open(stream, entries: result.Variables.Count + result.Expressions.Count + result.Constraints.Count);
        using var sections = new JsonSections(json, stream, Math.Min(result.Details?.Threads ?? 1, Environment.ProcessorCount));
        json.WriteStartObject();
        json.WriteNumber("formatVersion", FormatVersion);
        json.WriteString("model", result.Model);
        json.WriteString("method", Words.Of(result.Method));
        json.WriteString("coordination", Words.Of(result.Coordination));
        Number(json, "tolerance", result.Tolerance);
        json.WriteString("status", Words.Of(result.Status));
        json.WriteString("message", result.Message);
        Number(json, "objective", result.Objective);
        Unit(json, "objectiveUnit", result.ObjectiveUnit);
        sections.WriteObject("variables", result.Variables, Number);
        sections.WriteObject("expressions", result.Expressions, Number);
        sections.WriteObject("units", result.Units, Unit);
        sections.WriteObject("constraints", result.Constraints, WriteConstraint);
        sections.WriteObject("bounds", result.Bounds, WriteBound);
        sections.WriteArray("links", result.Links, WriteLink);
        WriteSensitivities(json, result.Sensitivities);
        if (result.ParamsLeftOut.Count > 0)
            WriteTexts(json, "paramsLeftOut", result.ParamsLeftOut);
        WriteConflicts(json, result.Conflicts);
        WriteFailures(json, result.Failures);
        WriteStudy(json, result);
        WriteTotals(json, result);
        WriteHistory(json, result.History);
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    public static Utf8JsonWriter Open(Stream stream, long entries) => new(stream, new JsonWriterOptions
    {
        Indented = entries <= MostIndentedEntries,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    });

    public static void WriteValues(Utf8JsonWriter json, string section, IReadOnlyDictionary<string, double> values)
    {
        json.WriteStartObject(section);
        foreach (var (name, value) in values)
            Number(json, name, value);
        json.WriteEndObject();
    }

    public static void WriteTexts(Utf8JsonWriter json, string section, IReadOnlyDictionary<string, string> texts)
    {
        json.WriteStartObject(section);
        foreach (var (name, text) in texts)
        {
            json.WriteString(name, text);
            FlushIfFull(json);
        }

        json.WriteEndObject();
    }

    private static void WriteConstraint(Utf8JsonWriter json, string name, ConstraintResult constraint)
    {
        json.WriteStartObject(name);
        Number(json, Keys.Violation, constraint.Violation);
        Number(json, Keys.Slack, constraint.Slack);
        Number(json, Keys.Multiplier, constraint.Multiplier);
        json.WriteBoolean(Keys.Active, constraint.Active);
        Unit(json, "unit", constraint.Unit);
        Unit(json, "priceUnit", constraint.PriceUnit);
        json.WriteEndObject();
    }

    private static void WriteBound(Utf8JsonWriter json, string name, BoundResult bound)
    {
        json.WriteStartObject(name);
        json.WriteString("side", BoundSides.WordOf(bound.Side));
        Number(json, "price", bound.Price);
        Unit(json, "priceUnit", bound.PriceUnit);
        json.WriteEndObject();
    }

    public static void WriteSensitivities(Utf8JsonWriter json, IReadOnlyDictionary<string, Sensitivity> sensitivities)
    {
        json.WriteStartObject("sensitivities");
        foreach (var (name, sensitivity) in sensitivities)
        {
            json.WriteStartObject(name);
            Number(json, "derivative", sensitivity.Derivative);
            Number(json, "elasticity", sensitivity.Elasticity);
            Unit(json, "unit", sensitivity.Unit);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteLink(Utf8JsonWriter json, LinkResult link)
    {
        json.WriteStartObject();
        json.WriteString(Keys.Variable, link.Variable);
        json.WriteString(Keys.From, link.From);
        json.WriteString(Keys.To, link.To);
        Number(json, Keys.Gap, link.Gap);
        Number(json, Keys.Price, link.Price);
        Unit(json, "priceUnit", link.PriceUnit);
        json.WriteEndObject();
    }

    private static void WriteConflicts(Utf8JsonWriter json, IReadOnlyList<Conflict> conflicts)
    {
        json.WriteStartArray("conflicts");
        foreach (var conflict in conflicts)
        {
            json.WriteStartObject();
            json.WriteString("kind", Words.Of(conflict.Kind));
            json.WriteString("name", conflict.Name);
            json.WriteStartArray("subsystems");
            foreach (string subsystem in conflict.Subsystems)
                json.WriteStringValue(subsystem);
            json.WriteEndArray();
            Number(json, "gap", conflict.Gap);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteFailures(Utf8JsonWriter json, IReadOnlyList<FailedCall> failures)
    {
        if (failures.Count == 0)
            return;
        json.WriteStartArray("failures");
        foreach (var failure in failures)
        {
            json.WriteStartObject();
            json.WriteString("analysis", failure.Analysis);
            json.WriteStartObject("inputs");
            foreach (var (name, value) in failure.Inputs)
                Number(json, name, value);
            json.WriteEndObject();
            json.WriteString("call", failure.Text);
            json.WriteString("reason", failure.Reason);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteStudy(Utf8JsonWriter json, SolveResult result)
    {
        if (result.Search is { } search)
        {
            json.WriteStartObject("search");
            json.WriteNumber("solves", search.Solves);
            json.WriteNumber("open", search.Open);
            Number(json, "bound", search.Bound);
            json.WriteEndObject();
        }

        json.WriteStartArray("optima");
        foreach (var optimum in result.Optima)
        {
            json.WriteStartObject();
            Number(json, "objective", optimum.Objective);
            json.WriteNumber("count", optimum.Count);
            WriteValues(json, "variables", optimum.Variables);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteTotals(Utf8JsonWriter json, SolveResult result)
    {
        json.WriteStartObject("kkt");
        Number(json, "feasibility", result.Kkt.Feasibility);
        Number(json, "stationarity", result.Kkt.Stationarity);
        Number(json, "complementarity", result.Kkt.Complementarity);
        json.WriteEndObject();
        WriteWork(json, result.Counts, result.Seconds);
    }

    public static void WriteWork(Utf8JsonWriter json, SolveCounts counts, SolveSeconds seconds)
    {
        json.WriteStartObject("counts");
        json.WriteNumber("outerIterations", counts.OuterIterations);
        json.WriteNumber("rounds", counts.Rounds);
        json.WriteNumber("subproblemSolves", counts.SubproblemSolves);
        json.WriteNumber("evaluations", counts.Evaluations);
        json.WriteNumber("externCalls", counts.ExternCalls);
        json.WriteNumber("failedCalls", counts.FailedCalls);
        json.WriteEndObject();

        json.WriteStartObject("seconds");
        Number(json, "compile", seconds.Compile);
        Number(json, "load", seconds.Load);
        Number(json, "solve", seconds.Solve);
        json.WriteEndObject();
    }

    private static void WriteHistory(Utf8JsonWriter json, IReadOnlyList<Iteration> history)
    {
        json.WriteStartArray("history");
        foreach (var iteration in history)
        {
            json.WriteStartObject();
            json.WriteNumber("outer", iteration.Outer);
            json.WriteNumber("rounds", iteration.Rounds);
            Number(json, "objective", iteration.Objective);
            Number(json, "inconsistency", iteration.Inconsistency);
            Number(json, "stationarity", iteration.Stationarity);
            Number(json, "maxWeight", iteration.MaxWeight);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void Number(Utf8JsonWriter json, string name, double value)
    {
        json.WritePropertyName(name);
        Number(json, value);
    }

    public static void Unit(Utf8JsonWriter json, string name, string? unit)
    {
        if (unit is not null)
            json.WriteString(name, unit);
        FlushIfFull(json);
    }

    private static void Number(Utf8JsonWriter json, JsonEncodedText name, double value)
    {
        json.WritePropertyName(name);
        Number(json, value);
    }

    private static void Number(Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
            json.WriteNumberValue(value == 0 ? 0 : value);
        else
            json.WriteNullValue();
        FlushIfFull(json);
    }

    // The writer would otherwise hold the whole document.
    private static void FlushIfFull(Utf8JsonWriter json)
    {
        if (json.BytesPending > FlushBytes)
            json.Flush();
    }

    /// <summary>The names that a large result repeats, encoded once.</summary>
    private static class Keys
    {
        public static readonly JsonEncodedText Violation = Encode("violation");
        public static readonly JsonEncodedText Slack = Encode("slack");
        public static readonly JsonEncodedText Multiplier = Encode("multiplier");
        public static readonly JsonEncodedText Active = Encode("active");
        public static readonly JsonEncodedText Variable = Encode("variable");
        public static readonly JsonEncodedText From = Encode("from");
        public static readonly JsonEncodedText To = Encode("to");
        public static readonly JsonEncodedText Gap = Encode("gap");
        public static readonly JsonEncodedText Price = Encode("price");

        private static JsonEncodedText Encode(string name) => JsonEncodedText.Encode(name, JavaScriptEncoder.UnsafeRelaxedJsonEscaping);
    }
}
