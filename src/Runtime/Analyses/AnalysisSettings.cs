namespace AlcLang.Runtime.Analyses;

/// <summary>What whoever runs a model decides about its outside analyses.</summary>
internal sealed record AnalysisSettings
{
    /// <summary>Whether the programs and assemblies that the model names may run.</summary>
    public bool Allowed { get; init; }

    /// <summary>The cure that a refusal offers.</summary>
    public string HowToAllow { get; init; } = "add --allow-extern";

    /// <summary>Where processes start and relative paths begin: the model's folder.</summary>
    public string Folder { get; init; } = ".";

    public string FullFolder => Path.GetFullPath(Folder.Length == 0 ? "." : Folder);

    /// <summary>Sees each extern before its tool starts, and may refuse it with an <see cref="AnalysisException"/>.</summary>
    public Action<AnalysisDeclaration>? Vet { get; init; }

    /// <summary>Where the folder of each batch call is made and left; null for temporary ones.</summary>
    public string? KeepRuns { get; init; }

    /// <summary>Told, line by line, what each batch call writes, runs and reads.</summary>
    public Action<string>? Transcript { get; init; }

    /// <summary>The longest that one call may take, the start of its process included.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromHours(1);

    /// <summary>The time limit as waits take it: they count no further than 24 days.</summary>
    public TimeSpan WaitLimit => TimeLimit.TotalMilliseconds < int.MaxValue ? TimeLimit : Timeout.InfiniteTimeSpan;

    /// <summary>The caller's own code for externs, by name. It replaces what the model names, and needs no permission.</summary>
    public IReadOnlyDictionary<string, Delegate> Delegates { get; init; } = new Dictionary<string, Delegate>();
}
