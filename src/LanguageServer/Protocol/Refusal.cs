using StreamJsonRpc;

namespace AlcLang.LanguageServer.Protocol;

internal static class Refusal
{
    private const int RequestFailed = -32803;

    /// <summary>Fails a request with a sentence that the editor shows.</summary>
    public static Exception Because(string reason) => new LocalRpcException(reason) { ErrorCode = RequestFailed };
}
