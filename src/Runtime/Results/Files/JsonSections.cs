using System.Buffers;
using System.Text.Json;
using AlcLang.Runtime.Threading;

namespace AlcLang.Runtime.Results.Files;

/// <summary>Writes the sections of a result that grow with the model. A long one is put into text on several threads, piece by piece.</summary>
/// <param name="json">The document.</param>
/// <param name="stream">What that writes to.</param>
/// <param name="threads">How many may work at once.</param>
internal sealed class JsonSections(Utf8JsonWriter json, Stream stream, int threads) : IDisposable
{
    // Long enough to be worth handing to a thread, and short enough for its text to stay in a core's cache.
    private const int PieceLength = 512;

    // Threads wait for each other once in so many pieces each.
    private const int PiecesOfThread = 4;

    private readonly WorkerTeam team = new(threads);
    private readonly ArrayBufferWriter<byte>?[] texts = new ArrayBufferWriter<byte>?[threads * PiecesOfThread];

    public void WriteObject<T>(string section, IReadOnlyDictionary<string, T> values, Action<Utf8JsonWriter, string, T> write)
    {
        json.WriteStartObject(section);
        if (values is NamedValues<T> numbered)
        {
            WriteEntries(values.Count, piece => piece.WriteStartObject(), (piece, entry) => write(piece, numbered.NameAt(entry), numbered.ValueAt(entry)));
        }
        else
        {
            foreach (var (name, value) in values)
                write(json, name, value);
        }

        json.WriteEndObject();
    }

    public void WriteArray<T>(string section, IReadOnlyList<T> values, Action<Utf8JsonWriter, T> write)
    {
        json.WriteStartArray(section);
        WriteEntries(values.Count, piece => piece.WriteStartArray(), (piece, entry) => write(piece, values[entry]));
        json.WriteEndArray();
    }

    public void Dispose() => team.Dispose();

    private void WriteEntries(int count, Action<Utf8JsonWriter> open, Action<Utf8JsonWriter, int> write)
    {
        // A piece would not know its depth of indentation.
        if (threads > 1 && count > PieceLength && !json.Options.Indented)
        {
            WritePieces(count, open, write);
            return;
        }

        for (int entry = 0; entry < count; entry++)
            write(json, entry);
    }

    /// <summary>The pieces go straight to the stream, so the document's own writer takes the section for empty.</summary>
    private void WritePieces(int count, Action<Utf8JsonWriter> open, Action<Utf8JsonWriter, int> write)
    {
        json.Flush();
        int pieces = (count + PieceLength - 1) / PieceLength;
        for (int first = 0; first < pieces; first += texts.Length)
        {
            int length = Math.Min(texts.Length, pieces - first);
            team.For(length, (place, _) => Render(first + place, texts[place] ??= new()), threads);
            for (int place = 0; place < length; place++)
                Append(texts[place]!, isFirst: first + place == 0);
        }

        void Render(int piece, ArrayBufferWriter<byte> text)
        {
            text.ResetWrittenCount();
            using var writer = new Utf8JsonWriter(text, json.Options);
            open(writer);
            for (int entry = piece * PieceLength; entry < Math.Min(count, (piece + 1) * PieceLength); entry++)
                write(writer, entry);
        }
    }

    /// <summary>Leaves out the bracket that opens the piece.</summary>
    private void Append(ArrayBufferWriter<byte> text, bool isFirst)
    {
        if (!isFirst)
            stream.WriteByte((byte)',');
        stream.Write(text.WrittenSpan[1..]);
    }
}
