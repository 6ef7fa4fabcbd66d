using System.Text.Encodings.Web;
using System.Text.Json;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;

namespace AlcLang.Cli.Printing;

/// <summary>The decomposition for scripts.</summary>
internal static class StructureJson
{
    private const int FormatVersion = 1;

    public static void Write(Stream stream, BoundModel model, Partition partition)
    {
        string[] names = [.. Enumerable.Range(0, partition.Subproblems.Length).Select(subproblem => partition.NameOf(model, subproblem))];
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartObject();
        json.WriteNumber("formatVersion", FormatVersion);
        json.WriteString("model", model.Name);
        json.WriteString("coordination", Words.Of(partition.Kind));

        json.WriteStartArray("subproblems");
        foreach (var (name, (locals, copies)) in names.Zip(partition.Subproblems))
        {
            json.WriteStartObject();
            json.WriteString("name", name);
            json.WritePropertyName("locals");
            WriteNames(json, locals.Select(model.NameOfVariable));
            json.WritePropertyName("copies");
            WriteNames(json, copies.Select(model.NameOfVariable));
            json.WriteEndObject();
        }

        json.WriteEndArray();

        json.WriteStartArray("links");
        foreach (var (variable, from, to) in partition.Links)
        {
            json.WriteStartObject();
            json.WriteString("variable", model.NameOfVariable(variable));
            json.WriteString("from", names[from]);
            json.WriteString("to", names[to]);
            json.WriteEndObject();
        }

        json.WriteEndArray();

        json.WriteStartObject("owners");
        foreach (int variable in StructureText.OwnedVariables(partition))
            json.WriteString(model.NameOfVariable(variable), names[partition.Owners[variable]]);
        json.WriteEndObject();

        json.WriteStartArray("stages");
        foreach (int[] stage in partition.Stages.Value)
            WriteNames(json, stage.Select(subproblem => names[subproblem]));
        json.WriteEndArray();

        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    private static void WriteNames(Utf8JsonWriter json, IEnumerable<string> names)
    {
        json.WriteStartArray();
        foreach (string name in names)
            json.WriteStringValue(name);
        json.WriteEndArray();
    }
}
