using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Editor;

/// <summary>Plays an editor to a real <c>alcc lsp</c>. It frames its messages itself, so that it shares no code with the server.</summary>
public sealed class EditorClient : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    // What the usual editors say of themselves.
    private const string Usual = """
        {
          "textDocument": {
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "rename": { "prepareSupport": true },
            "publishDiagnostics": { "relatedInformation": true }
          }
        }
        """;

    private readonly Process process;
    private readonly List<JsonNode> published = [];
    private int lastId;
    private int lastFile;

    public EditorClient()
        : this(initializes: true)
    {
    }

    internal EditorClient(bool initializes, string capabilities = Usual)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        process = Process.Start(new ProcessStartInfo(host, [Alcc.Assembly, "lsp", "--stdio"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        });
        if (!initializes)
            return;
        var parameters = new { processId = (int?)null, rootUri = (string)null, capabilities = JsonNode.Parse(capabilities) };
        Capabilities = Request("initialize", parameters)["result"]["capabilities"];
        Notify("initialized", new { });
    }

    internal JsonNode Capabilities { get; }

    /// <summary>Those that the server has made so far.</summary>
    internal List<JsonNode> Requests { get; } = [];

    internal ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        Folder.Dispose();
    }

    /// <summary>Opens a text as a new file, which is never saved, and returns its address.</summary>
    internal string Open(string text, string uri = null)
    {
        uri ??= new Uri(Folder[$"modèle {++lastFile}.alc"]).AbsoluteUri;
        Notify("textDocument/didOpen", new { textDocument = new { uri, languageId = "alc", version = 1, text } });
        return uri;
    }

    /// <summary>Opens a text in which '$' marks the cursor, makes a request there, and closes it.</summary>
    internal JsonNode Ask(string method, string marked, string newName = null, bool includeDeclaration = true)
    {
        string uri = Open(marked.Replace("$", ""));
        var response = Ask(method, uri, CursorIn(marked), newName, includeDeclaration);
        Close(uri);
        return response;
    }

    internal void Close(string uri) => Notify("textDocument/didClose", new { textDocument = new { uri } });

    internal JsonNode Ask(string method, string uri, object position, string newName = null, bool includeDeclaration = true) =>
        Request($"textDocument/{method}", new { textDocument = new { uri }, position, newName, context = new { includeDeclaration } });

    internal static object CursorIn(string marked)
    {
        string[] lines = marked[..Math.Max(0, marked.IndexOf('$'))].Split('\n');
        return new { line = lines.Length - 1, character = lines[^1].Length };
    }

    internal void Notify(string method, object parameters) => Send(new { jsonrpc = "2.0", method, @params = parameters });

    internal void Post(string method, object parameters) => Send(new { jsonrpc = "2.0", id = ++lastId, method, @params = parameters });

    internal JsonNode Request(string method, object parameters)
    {
        Post(method, parameters);
        return Response();
    }

    internal JsonNode Response()
    {
        while (true)
        {
            var message = Receive();
            if (message["method"] is null)
                return message;
        }
    }

    /// <summary>The next diagnostics that are published for a file.</summary>
    internal JsonArray Diagnostics(string uri, int? version = 1)
    {
        JsonNode found;
        while ((found = published.Find(each => (string)each["uri"] == uri && (int?)each["version"] == version)) is null)
            Receive();
        published.Remove(found);
        return found["diagnostics"].AsArray();
    }

    internal int CloseInput()
    {
        process.StandardInput.Close();
        return ExitCode();
    }

    internal int ExitCode()
    {
        Assert.True(process.WaitForExit(Patience), "The server did not end.");
        return process.ExitCode;
    }

    internal void SendBytes(byte[] body)
    {
        process.StandardInput.BaseStream.Write([.. Encoding.ASCII.GetBytes($"Content-Length: {body.Length}\r\n\r\n"), .. body]);
        process.StandardInput.BaseStream.Flush();
    }

    internal void Send(object message) => SendBytes(JsonSerializer.SerializeToUtf8Bytes(message));

    private JsonNode Receive()
    {
        string header = "";
        while (!header.EndsWith("\r\n\r\n", StringComparison.Ordinal))
            header += (char)Read(1)[0];
        Assert.StartsWith("Content-Length: ", header);
        var message = JsonNode.Parse(Read(int.Parse(header.Split(' ', '\r')[1], CultureInfo.InvariantCulture)));
        if ((string)message["method"] == "textDocument/publishDiagnostics")
            published.Add(message["params"]);
        else if (message["method"] is not null && message["id"] is not null)
            Requests.Add(message);
        return message;
    }

    private byte[] Read(int count)
    {
        var bytes = new byte[count];
        Assert.True(process.StandardOutput.BaseStream.ReadExactlyAsync(bytes).AsTask().Wait(Patience), "The server did not answer.");
        return bytes;
    }
}

internal static class EditorAnswers
{
    /// <summary>A range as "line:character-line:character".</summary>
    public static string Range(this JsonNode node, string name = "range") =>
        $"{node[name]["start"]["line"]}:{node[name]["start"]["character"]}-{node[name]["end"]["line"]}:{node[name]["end"]["character"]}";

    public static JsonNode Result(this JsonNode response)
    {
        Assert.True(response.AsObject().ContainsKey("result"), response.ToJsonString());
        return response["result"];
    }

    public static string[] Each(this JsonNode array, string name) => [.. array.AsArray().Select(item => item[name].ToString())];
}
