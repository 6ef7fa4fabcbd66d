using System.Runtime.ExceptionServices;

namespace AlcLang.Compiler;

/// <summary>Runs a stage on a stack that holds the deepest model within <see cref="Limits"/>, whatever thread asks.</summary>
internal static class DeepStack
{
    // Only reserved: a model of ordinary depth touches a few pages of it.
    private const int Bytes = 64 << 20;

    public static T Run<T>(Func<T> stage)
    {
        T result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(RunStage, Bytes) { IsBackground = true };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;

        void RunStage()
        {
            try
            {
                result = stage();
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
        }
    }
}
