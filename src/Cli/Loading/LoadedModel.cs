using System.Diagnostics;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Kinks;
using AlcLang.Runtime.Model;

namespace AlcLang.Cli.Loading;

/// <summary>A model from its source, the cache or an assembly, bound to its data. Disposing it ends its analyses.</summary>
internal sealed class LoadedModel : IDisposable
{
    private readonly ModelRequest request;

    private LoadedModel(ModelRequest request, BoundModel model, SolveSeconds seconds) => (this.request, Model, Seconds) = (request, model, seconds);

    public BoundModel Model { get; }

    /// <summary>What compiling and loading have taken so far.</summary>
    public SolveSeconds Seconds { get; private set; }

    /// <summary>Loads a model and prints its warnings. Nothing here runs an analysis.</summary>
    public static LoadedModel Load(ModelRequest request, Terminal terminal, AnalysisSettings? analyses = null)
    {
        long began = Stopwatch.GetTimestamp();
        bool isAssembly = IsAssembly(request.Path);
        byte[] assembly = isAssembly ? InputFile.Read(request.Path, ModelAssembly.MaxBytes) : Compile(TextFile.Read(request.Path), terminal);
        double compile = isAssembly ? 0 : SecondsSince(began);

        if (request.AllowsLarge)
            terminal.GuardMemory();
        var model = ModelAssembly.Load(assembly, request.Path).Bind(new BindSettings
        {
            Path = request.Path,
            Folder = Path.GetDirectoryName(request.Path) ?? "",
            Overrides = request.Overrides,
            Limits = request.AllowsLarge ? BindLimits.Lifted : BindLimits.Usual,
            Analyses = analyses ?? new(),
        });
        terminal.Report([.. model.Warnings, .. KinkWarnings.Of(model)]);

        // A .NET analysis shares our standard output, which holds the result alone.
        if (model.HasAnalyses)
            terminal.DivertConsole();
        return new LoadedModel(request, model, new SolveSeconds(compile, SecondsSince(began) - compile, 0));
    }

    public static bool IsAssembly(string path) => path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase);

    public Partition Partition()
    {
        long began = Stopwatch.GetTimestamp();
        var partition = Partitioner.Partition(Model, request.Coordination);
        Seconds = Seconds with { Load = Seconds.Load + SecondsSince(began) };
        return partition;
    }

    /// <summary>A guard that knows the model's own files.</summary>
    public FileGuard GuardInputs()
    {
        var guard = new FileGuard();
        guard.Reads(request.Path, "the model");
        guard.ReadsImports(Model.Source);
        foreach (var (name, table) in Model.Tables)
            guard.Reads(table.Path, $"the table '{name}'");
        foreach (var analysis in Model.Analyses.Analyses)
        {
            foreach (string argument in analysis.Declaration.Arguments)
                guard.Reads(Path.Combine(analysis.Settings.Folder, argument), $"named by the extern '{analysis.Declaration.Name}'");
        }

        return guard;
    }

    public void Dispose() => Model.Analyses.Dispose();

    private static byte[] Compile(SourceText source, Terminal terminal)
    {
        var cache = terminal.CacheFolder is null ? null : new ModelCache(terminal.CacheFolder);
        if (cache?.Find(source) is not { } compiled)
        {
            compiled = terminal.Compiling(() => SourceCompiler.Compile(source, terminal.Profile));
            if (compiled.MayBeCached)
                cache?.Store(source, compiled);
        }

        terminal.Report(compiled.Warnings);
        return compiled.Assembly;
    }

    private static double SecondsSince(long timestamp) => Stopwatch.GetElapsedTime(timestamp).TotalSeconds;
}
