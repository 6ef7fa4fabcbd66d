using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace AlcLang.LanguageServer.Protocol;

/// <summary>Asks an editor to tell of changes on disk to models and tables.</summary>
internal static class FileWatching
{
    public const string Notification = "workspace/didChangeWatchedFiles";

    private const string Files = "**/*.{alc,csv,tsv,txt,dat,xlsx,xlsm,xls}";

    /// <summary>Its answer is of no use: without the watch, files are read again when a model is saved.</summary>
    public static JsonRpcRequest Request()
    {
        object[] watchers = [new { GlobPattern = Files }];
        object[] registrations = [new { Id = "files", Method = Notification, RegisterOptions = new { Watchers = watchers } }];
        return new JsonRpcRequest
        {
            RequestId = new RequestId("watch"),
            Method = "client/registerCapability",
            NamedArguments = new Dictionary<string, object?> { ["registrations"] = registrations },
        };
    }
}
