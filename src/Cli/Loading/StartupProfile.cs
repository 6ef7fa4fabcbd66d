using System.Runtime.Loader;
using AlcLang.Runtime.Files;

namespace AlcLang.Cli.Loading;

/// <summary>
/// Most of a short run goes to loading types and preparing methods. .NET can record which a run needs, and on the next
/// run prepare them on another core. It neither checks a record nor writes one atomically, so it sees only private copies.
/// </summary>
internal sealed class StartupProfile
{
    private readonly string folder;
    private readonly CacheFiles files;
    private readonly string command;
    private readonly string ownFolder = "run-" + Path.GetRandomFileName();
    private readonly string builds = CacheFiles.BuildOf(typeof(StartupProfile)) + CacheFiles.BuildOf(typeof(object));
    private string? recordedStage;

    private StartupProfile(string folder, string command) => (this.folder, this.command, files) = (folder, command, new(folder, ".startup"));

    /// <summary>Whether an earlier run's record is keeping the spare core busy.</summary>
    public bool IsPlaying { get; private set; }

    private string OwnFile => Path.Combine(ownFolder, "profile");

    /// <summary>Begins a run's first stage. Null where no core is spare, or the command loads no model.</summary>
    public static StartupProfile? Begin(string[] arguments, string? cacheFolder)
    {
        if (cacheFolder is null || Environment.ProcessorCount < 2 || arguments is not ["solve" or "sweep" or "check" or "explain" or "export" or "build", ..])
            return null;

        // What a run needs depends on its model and its options, and little on their values.
        string command = arguments[0];
        foreach (string word in arguments)
        {
            if (word.StartsWith('-') || word.EndsWith(".alc", StringComparison.OrdinalIgnoreCase) || LoadedModel.IsAssembly(word))
                command += " " + word.Split('=')[0];
        }

        AssemblyLoadContext.Default.SetProfileOptimizationRoot(cacheFolder);
        var profile = new StartupProfile(cacheFolder, command);
        profile.Start(command);
        return profile;
    }

    /// <summary>Makes compiling a stage of its own, which is much the same for any model, and which a cached one skips.</summary>
    public T Compiling<T>(Func<T> compile)
    {
        End(keeps: false);
        Start("compiling");
        var result = compile();
        End(keeps: true);
        Start("after compiling " + command);
        return result;
    }

    /// <summary>Ends the current stage.</summary>
    /// <param name="keeps">Whether it ran its course, so that its record is worth playing.</param>
    public void End(bool keeps)
    {
        if (recordedStage is not { } stage)
            return;
        recordedStage = null;
        try
        {
            // Stopping writes the record, so its folder is there only now.
            if (keeps)
                CreateOwnFolder();
            AssemblyLoadContext.Default.StartProfileOptimization(null);
            if (keeps)
                files.Write(builds + stage, File.ReadAllBytes(Path.Combine(folder, OwnFile)));
        }
        catch (Exception error) when (InputFile.IsFileFailure(error))
        {
            // The next run records again.
        }

        RemoveOwnFolder();
    }

    private void Start(string stage)
    {
        byte[]? record = files.Read(builds + stage);
        try
        {
            // Starting ends any earlier stage, which would write over the copy.
            AssemblyLoadContext.Default.StartProfileOptimization(null);
            if (record is not null)
            {
                CreateOwnFolder();
                File.WriteAllBytes(Path.Combine(folder, OwnFile), record);
            }

            AssemblyLoadContext.Default.StartProfileOptimization(OwnFile);
            IsPlaying = record is not null;
            recordedStage = IsPlaying ? null : stage;
        }
        catch (Exception error) when (InputFile.IsFileFailure(error))
        {
            // This run does without.
        }

        // The copy has been read. Without its folder, .NET spends no time on writing it anew.
        RemoveOwnFolder();
    }

    private void CreateOwnFolder()
    {
        files.CreateFolder();
        Directory.CreateDirectory(Path.Combine(folder, ownFolder));
    }

    private void RemoveOwnFolder()
    {
        string path = Path.Combine(folder, ownFolder);
        try
        {
            if (!Directory.Exists(path))
                return;
            File.Delete(Path.Combine(folder, OwnFile));
            Directory.Delete(path);
        }
        catch (Exception error) when (InputFile.IsFileFailure(error))
        {
            // It harms nothing where it is.
        }
    }
}
