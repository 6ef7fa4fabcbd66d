using System.Text.Json;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;
using StreamJsonRpc.Reflection;

namespace AlcLang.LanguageServer.Protocol;

/// <summary>
/// Lets messages through only between <c>initialize</c> and <c>shutdown</c>, and ends the input at <c>exit</c>.
/// It reads no further until a request is answered, so that an end of the input loses no answer.
/// </summary>
internal sealed class Lifecycle(HeaderDelimitedMessageHandler messages) : IJsonRpcMessageHandler, IJsonRpcMessageBufferManager
{
    private const JsonRpcErrorCode ServerNotInitialized = (JsonRpcErrorCode)(-32002);

    private bool isInitialized;
    private TaskCompletionSource? answered;

    public bool IsShutDown { get; private set; }

    public bool CanRead => true;

    public bool CanWrite => true;

    public IJsonRpcMessageFormatter Formatter => messages.Formatter;

    public async ValueTask<JsonRpcMessage?> ReadAsync(CancellationToken cancellationToken)
    {
        if (answered is not null)
            await answered.Task.WaitAsync(cancellationToken);
        while (await ReadWellFormedAsync(cancellationToken) is { } message and not JsonRpcRequest { Method: "exit" })
        {
            if (message is JsonRpcRequest request && Admits(request))
            {
                isInitialized = true;
                answered = request.IsResponseExpected ? new(TaskCreationOptions.RunContinuationsAsynchronously) : null;
                return request;
            }

            if (message is JsonRpcRequest { IsResponseExpected: true } other)
                await messages.WriteAsync(Answer(other), cancellationToken);
            DeserializationComplete(message);
        }

        return null;
    }

    public async ValueTask WriteAsync(JsonRpcMessage jsonRpcMessage, CancellationToken cancellationToken)
    {
        await messages.WriteAsync(jsonRpcMessage, cancellationToken);
        if (jsonRpcMessage is not JsonRpcRequest)
            answered?.TrySetResult();
    }

    public void DeserializationComplete(JsonRpcMessage message) => ((IJsonRpcMessageBufferManager)messages).DeserializationComplete(message);

    private static JsonRpcError Error(RequestId request, JsonRpcErrorCode code, string message) =>
        new() { RequestId = request, Error = new JsonRpcError.ErrorDetail { Code = code, Message = message } };

    private async Task<JsonRpcMessage?> ReadWellFormedAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            try
            {
                return await messages.ReadAsync(cancellationToken);
            }
            catch (JsonException error)
            {
                await messages.WriteAsync(Error(RequestId.Null, JsonRpcErrorCode.ParseError, error.Message), cancellationToken);
            }
        }
    }

    private bool Admits(JsonRpcRequest request) =>
        isInitialized ? !IsShutDown && request.Method is not ("initialize" or "shutdown") : request.Method == "initialize";

    private JsonRpcMessage Answer(JsonRpcRequest request)
    {
        if (!isInitialized)
            return Error(request.RequestId, ServerNotInitialized, "'initialize' must come first");
        if (IsShutDown || request.Method == "initialize")
            return Error(request.RequestId, JsonRpcErrorCode.InvalidRequest, IsShutDown ? "the server is shut down" : "the server is initialized already");
        IsShutDown = true;
        return new JsonRpcResult { RequestId = request.RequestId };
    }
}
