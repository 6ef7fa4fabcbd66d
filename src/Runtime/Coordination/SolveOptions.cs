namespace AlcLang;

/// <summary>The algorithm that coordinates the subproblems.</summary>
public enum SolveMethod
{
    /// <summary>Augmented Lagrangian coordination with filtered Newton steps on the targets. It needs no tuning.</summary>
    Auto,

    /// <summary>Block coordinate descent to a tight tolerance between multiplier updates.</summary>
    Exact,

    /// <summary>Block coordinate descent to a tolerance that tightens as the multipliers settle.</summary>
    Inexact,

    /// <summary>One sweep of block coordinate descent between multiplier updates.</summary>
    Alternating,

    /// <summary>No decomposition: one interior-point solve of the whole problem.</summary>
    AllInOne,
}

/// <summary>How to solve a model. Every default suits a first run.</summary>
public sealed partial record SolveOptions
{
    /// <summary>The algorithm.</summary>
    public SolveMethod Method { get; init; }

    /// <summary>Overrides the model's kind of coordination.</summary>
    public CoordinationKind? Coordination { get; init; }

    /// <summary>The largest relative KKT residual that counts as optimal.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>The factor, above 1, by which a weight grows when its link does not close fast enough.</summary>
    public double? Beta { get; init; }

    /// <summary>The fraction, between 0 and 1, to which a link must shrink for its weight to stay.</summary>
    public double? Gamma { get; init; }

    /// <summary>The first weight of every link, for links and an objective that are scaled to a size near 1.</summary>
    public double? InitialWeight { get; init; }

    /// <summary>The rough size of the optimal objective, from which the first weights are chosen.</summary>
    public double? ObjectiveEstimate { get; init; }

    /// <summary>The most exchanges with the subsystems. Each method has its own default.</summary>
    public int? MaxRounds { get; init; }

    /// <summary>The longest that the solve may take.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>How many subproblems are solved at once; all cores by default. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    internal int ThreadCount => Threads ?? Environment.ProcessorCount;

    /// <summary>The most calls of analyses. The solve then ends at its limit, with the best design that they confirmed.</summary>
    public long? MaxCalls { get; init; }

    /// <summary>How many calls run at once, of all analyses together; as <see cref="Threads"/> by default. The result does not depend on it.</summary>
    public int? ExternJobs { get; init; }

    /// <summary>A folder in which each call of a <c>batch</c> leaves its own; without one, those are removed.</summary>
    public string? KeepRuns { get; init; }

    /// <summary>A file that holds the state of the solve as it goes.</summary>
    public string? Checkpoint { get; init; }

    /// <summary>A checkpoint to go on from. If it is also the <see cref="Checkpoint"/> and does not exist yet, the solve starts afresh.</summary>
    public string? Resume { get; init; }

    /// <summary>Told of each outer iteration, on the solving thread.</summary>
    public IProgress<Iteration>? Progress { get; init; }

    /// <summary>
    /// Told of the calls of analyses several times a second, also while they hang, and at each outer iteration and at
    /// the end. Reports come from more than one thread, but one at a time.
    /// </summary>
    public IProgress<CallProgress>? CallProgress { get; init; }

    /// <summary>Hears at once of a mishap that the solve survives, on whichever thread meets it.</summary>
    internal Action<Diagnostic>? Warn { get; init; }

    internal void Validate()
    {
        Require(Enum.IsDefined(Method), nameof(Method), "one of the named methods");
        Require(Tolerance is > 0 and < 1, nameof(Tolerance), "between 0 and 1");
        Require(Beta is null or (> 1 and < double.PositiveInfinity), nameof(Beta), "above 1");
        Require(Gamma is null or (> 0 and < 1), nameof(Gamma), "between 0 and 1");
        Require(InitialWeight is null or (> 0 and < double.PositiveInfinity), nameof(InitialWeight), "above 0");
        Require(double.IsFinite(ObjectiveEstimate ?? 0), nameof(ObjectiveEstimate), "finite");
        Require(MaxRounds is null or > 0, nameof(MaxRounds), "above 0");
        Require(MaxCalls is null or >= 0, nameof(MaxCalls), "at least zero");
        Require(ExternJobs is null or > 0, nameof(ExternJobs), "above 0");
        Require(KeepRuns is null || (KeepRuns.Length > 0 && !KeepRuns.Contains('\0')), nameof(KeepRuns), "the path of a folder");
        Require(Starts is null or (> 0 and <= MostStarts), nameof(Starts), "between 1 and 100,000");
        Require(Threads is null or > 0, nameof(Threads), "above 0");
        Require(TimeLimit is null or { Ticks: >= 0 }, nameof(TimeLimit), "at least zero");

        static void Require(bool holds, string option, string range)
        {
            if (!holds)
                throw new ArgumentOutOfRangeException(option, $"{option} must be {range}.");
        }
    }
}
