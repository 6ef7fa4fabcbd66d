using AlcLang.Runtime.Files;
using AlcLang.Runtime.Studies.Sweeps;

namespace AlcLang;

/// <summary>The outcome of a solve at each point of a grid of params.</summary>
public sealed record SweepResult
{
    internal SweepResult()
    {
    }

    /// <summary>The model's name.</summary>
    public string Model { get; internal init; } = "";

    /// <summary>The params that were swept, in their own units.</summary>
    public IReadOnlyList<SweepAxis> Axes { get; internal init; } = [];

    /// <summary>Every point, the last axis running fastest. Only one whose status is optimal holds an optimum.</summary>
    public IReadOnlyList<SweepPoint> Points { get; internal init; } = [];

    /// <summary>False if a limit on time or calls, or a cancellation, ended the sweep before its last point.</summary>
    public bool IsComplete { get; internal init; }

    /// <summary>The unit of the objective, or null if it is a plain number.</summary>
    public string? ObjectiveUnit { get; internal init; }

    /// <summary>The unit of each param, variable and let of the points that has one.</summary>
    public IReadOnlyDictionary<string, string> Units { get; internal init; } = new Dictionary<string, string>();

    /// <summary>The work of all the points.</summary>
    public SolveCounts Counts { get; internal init; }

    /// <summary>The time taken.</summary>
    public SolveSeconds Seconds { get; internal init; }

    /// <summary>The warnings of the sweep as a whole, such as of a checkpoint that could not be rewritten.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; internal init; } = [];

    internal bool Maximizes { get; init; }

    /// <summary>Writes the result as <c>alcc sweep --json</c> does. A failed write leaves the old file whole.</summary>
    /// <param name="path">The JSON file.</param>
    /// <exception cref="ModelException">The file cannot be written.</exception>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        AtomicFile.Write(path, stream => SweepJson.Write(this, stream));
    }
}

/// <summary>One point of a sweep.</summary>
public sealed record SweepPoint
{
    internal SweepPoint()
    {
    }

    /// <summary>The value of each swept param, in its own unit.</summary>
    public IReadOnlyDictionary<string, double> Set { get; internal init; } = new Dictionary<string, double>();

    /// <summary>How its solve ended. A point whose params do not fit the model has an evaluation error.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>The ending in plain words.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>The objective at <see cref="Variables"/>; NaN if the point was not solved.</summary>
    public double Objective { get; internal init; } = double.NaN;

    /// <summary>Every variable; empty if the point was not solved.</summary>
    public IReadOnlyDictionary<string, double> Variables { get; internal init; } = new Dictionary<string, double>();

    /// <summary>The value of every <c>let</c>.</summary>
    public IReadOnlyDictionary<string, double> Expressions { get; internal init; } = new Dictionary<string, double>();

    /// <summary>As <see cref="SolveResult.Sensitivities"/>.</summary>
    public IReadOnlyDictionary<string, Sensitivity> Sensitivities { get; internal init; } = new Dictionary<string, Sensitivity>();
}
