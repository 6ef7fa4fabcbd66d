using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.Loader;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>An analysis that is .NET code in this process: a static method of an assembly, or the caller's delegate.</summary>
internal sealed class MethodTool(MethodSignature signature, Func<object?[], object?> invoke, AnalysisSettings settings, AnalysisErrors errors) : ITool
{
    private static readonly ConcurrentDictionary<string, Assembly> Loaded = [];

    private readonly ConcurrentStack<BlockingCollection<Task>> idleThreads = [];

    public static MethodTool ForDelegate(Delegate code, AnalysisDeclaration declaration, AnalysisSettings settings, AnalysisErrors errors)
    {
        // The method behind a delegate has the user's names; only a closed or open delegate's differs in its parameters.
        var invoker = code.GetType().GetMethod("Invoke")!;
        var method = code.Method.GetParameters().Length == invoker.GetParameters().Length ? code.Method : invoker;
        var signature = MethodSignature.Match(method, declaration, errors) ?? throw errors.WrongSignature($"it is {invoker}");
        return new MethodTool(signature, code.DynamicInvoke, settings, errors);
    }

    public static MethodTool FromAssembly(AnalysisDeclaration declaration, AnalysisSettings settings, AnalysisErrors errors)
    {
        if (declaration.Arguments is not [var file, var fullName] || fullName.LastIndexOf('.') is not (> 0 and var dot))
            throw errors.CannotLoad("it needs a file, and a method with its type");
        try
        {
            string path = Path.GetFullPath(Path.Combine(settings.Folder, file));
            if (!File.Exists(path))
                throw errors.CannotLoad($"there is no file {path}");
            var assembly = Loaded.GetOrAdd(path, key => new OwnDependencies(key).LoadFromAssemblyPath(key));
            var type = Array.Find(assembly.GetExportedTypes(), type => type.FullName?.Replace('+', '.') == fullName[..dot])
                ?? throw errors.CannotLoad($"{file} has no public type '{fullName[..dot]}'");
            var overloads = type.GetMethods(BindingFlags.Public | BindingFlags.Static)
                .Where(method => method.Name == fullName[(dot + 1)..] && !method.ContainsGenericParameters)
                .OrderByDescending(method => method.GetParameters().Length)
                .ToList();
            foreach (var method in overloads)
            {
                if (MethodSignature.Match(method, declaration, errors) is { } signature)
                    return new MethodTool(signature, arguments => method.Invoke(null, arguments), settings, errors);
            }

            throw overloads.Count == 0
                ? errors.CannotLoad($"'{type.Name}' has no public static method '{fullName[(dot + 1)..]}'")
                : errors.WrongSignature($"it is {string.Join(" or ", overloads)}");
        }
        catch (Exception exception) when (exception is IOException or BadImageFormatException or TypeLoadException or ArgumentException or InvalidOperationException)
        {
            throw errors.CannotLoad(exception.Message);
        }
    }

    public AnalysisReply Call(double[] inputs, CancellationToken cancellation)
    {
        var inbox = idleThreads.TryPop(out var waiting) ? waiting : StartThread();
        var call = new Task<AnalysisReply>(() => signature.Call(invoke, inputs));
        inbox.Add(call, CancellationToken.None);
        try
        {
            if (Task.WaitAny([call], (int)settings.WaitLimit.TotalMilliseconds, cancellation) < 0)
                throw errors.TimedOut(inputs, settings.TimeLimit, "");
        }
        catch
        {
            inbox.CompleteAdding();
            throw;
        }

        idleThreads.Push(inbox);
        return call.GetAwaiter().GetResult();
    }

    public void Stop()
    {
        while (idleThreads.TryPop(out var inbox))
            inbox.CompleteAdding();
    }

    // Code in our process cannot be killed, but on a thread of its own it can be left behind.
    private static BlockingCollection<Task> StartThread()
    {
        var inbox = new BlockingCollection<Task>();
        new Thread(Serve) { IsBackground = true }.Start();
        return inbox;

        void Serve()
        {
            foreach (var call in inbox.GetConsumingEnumerable())
                call.RunSynchronously(TaskScheduler.Default);
        }
    }

    /// <summary>Lets an assembly have its own versions of libraries, from its own folder.</summary>
    private sealed class OwnDependencies(string path) : AssemblyLoadContext
    {
        private readonly AssemblyDependencyResolver resolver = new(path);

        protected override Assembly? Load(AssemblyName assemblyName) =>
            resolver.ResolveAssemblyToPath(assemblyName) is { } found ? LoadFromAssemblyPath(found) : null;

        protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
            resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } found ? LoadUnmanagedDllFromPath(found) : 0;
    }
}
