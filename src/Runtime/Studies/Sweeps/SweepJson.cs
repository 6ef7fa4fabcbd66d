using System.Text.Json;
using AlcLang.Runtime.Results.Files;

namespace AlcLang.Runtime.Studies.Sweeps;

/// <summary>A sweep as one JSON document, for scripts.</summary>
internal static class SweepJson
{
    public const int FormatVersion = 1;

    public static void Write(SweepResult sweep, Stream stream)
    {
        using var json = ResultJson.Open(stream, entries: sweep.Points.Sum(point => 1L + point.Variables.Count + point.Expressions.Count));
        json.WriteStartObject();
        json.WriteNumber("formatVersion", FormatVersion);
        json.WriteString("model", sweep.Model);
        json.WriteBoolean("complete", sweep.IsComplete);
        ResultJson.Unit(json, "objectiveUnit", sweep.ObjectiveUnit);
        ResultJson.WriteTexts(json, "units", sweep.Units);
        json.WriteStartArray("points");
        foreach (var point in sweep.Points)
            Write(json, point);
        json.WriteEndArray();
        ResultJson.WriteWork(json, sweep.Counts, sweep.Seconds);
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    private static void Write(Utf8JsonWriter json, SweepPoint point)
    {
        json.WriteStartObject();
        ResultJson.WriteValues(json, "set", point.Set);
        json.WriteString("status", Words.Of(point.Status));
        json.WriteString("message", point.Message);
        ResultJson.Number(json, "objective", point.Objective);
        ResultJson.WriteValues(json, "variables", point.Variables);
        ResultJson.WriteValues(json, "expressions", point.Expressions);
        ResultJson.WriteSensitivities(json, point.Sensitivities);
        json.WriteEndObject();
    }
}
