using System.Text.Json;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace AlcLang.LanguageServer.Protocol;

/// <summary>Answers a failed request with the protocol's code and a sentence, where the library would send a stack trace.</summary>
internal sealed class Connection(Lifecycle messages, TextWriter log) : JsonRpc(messages)
{
    protected override JsonRpcError.ErrorDetail CreateErrorDetails(JsonRpcRequest request, Exception exception)
    {
        var code = exception switch
        {
            LocalRpcException refusal => (JsonRpcErrorCode)refusal.ErrorCode,
            JsonException => JsonRpcErrorCode.InvalidParams,
            _ => JsonRpcErrorCode.InternalError,
        };
        if (code == JsonRpcErrorCode.InternalError)
            log.WriteLine($"alcc: internal error in {request.Method}: {exception}");
        return new JsonRpcError.ErrorDetail { Code = code, Message = exception.Message };
    }
}
