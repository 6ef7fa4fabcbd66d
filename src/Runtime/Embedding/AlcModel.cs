using System.Collections.Immutable;
using System.Diagnostics;
using AlcLang.Runtime;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Embedding;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Studies.Sweeps;

namespace AlcLang;

/// <summary>
/// A compiled model, and the data that it is to be solved for. Any number of solves may run at once, each with the data
/// as it was when that solve began. Nothing needs disposing: a solve ends its own threads and child processes.
/// </summary>
public class AlcModel
{
    private ModelData data;

    /// <summary>Makes a model from a definition that is part of this program, generated or written by hand.</summary>
    /// <param name="definition">The model's equations.</param>
    /// <param name="path">The model's file, as messages print it. It is not read.</param>
    public AlcModel(ModelDefinition definition, string path)
    {
        ArgumentNullException.ThrowIfNull(definition);
        ArgumentException.ThrowIfNullOrEmpty(path);
        data = new ModelData(definition, path, Path.GetDirectoryName(Path.GetFullPath(path)) ?? "");
    }

    /// <summary>The name after <c>model</c> in the source.</summary>
    public string Name => Definition.Name;

    /// <summary>What the compiler warned of, if the model was compiled by this program.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; internal init; } = [];

    /// <summary>The folder that the model's paths to tables and analyses start from.</summary>
    public string Folder
    {
        get => data.Folder;
        set
        {
            ArgumentException.ThrowIfNullOrEmpty(value);
            Change(old => old with { Folder = Path.GetFullPath(value) });
        }
    }

    /// <summary>Whether the programs and assemblies that the model's externs name may run. They run with this program's rights.</summary>
    public bool AllowExtern
    {
        get => data.Analyses.Allowed;
        set => Change(old => old with { Analyses = old.Analyses with { Allowed = value } });
    }

    /// <summary>Whether the model may be as large as memory allows. Otherwise millions of elements are refused, as a likely slip.</summary>
    public bool AllowLarge
    {
        get => data.AllowsLarge;
        set => Change(old => old with { AllowsLarge = value });
    }

    /// <summary>The longest that one call of an extern may take; an hour by default.</summary>
    public TimeSpan ExternTimeout
    {
        get => data.Analyses.TimeLimit;
        set
        {
            ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(value, TimeSpan.Zero);
            Change(old => old with { Analyses = old.Analyses with { TimeLimit = value } });
        }
    }

    internal ModelDefinition Definition => data.Definition;

    internal double CompileSeconds { get; init; }

    /// <summary>Loads an assembly that <c>alcc build</c> made. It is code, so load only what you trust.</summary>
    /// <param name="path">The assembly's file.</param>
    /// <remarks>The assembly is unloaded once neither the model nor a result of it is reachable.</remarks>
    /// <exception cref="ModelException">The file is missing or damaged, or is not a model.</exception>
    public static AlcModel FromAssembly(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return new AlcModel(ModelAssembly.Load(InputFile.Read(path, ModelAssembly.MaxBytes), path, collectible: true), path);
    }

    /// <summary>Returns the value of a scalar param in its own unit: as it was set, or as the model computes it from the other data.</summary>
    /// <param name="name">The param's name in the model.</param>
    /// <exception cref="ModelException">The data does not fit the model.</exception>
    public double Get(string name) =>
        GetArray(name) is [double value] ? value : throw new ArgumentException($"'{name}' is an array. Read it with {nameof(GetArray)}.", nameof(name));

    /// <summary>Returns the elements of a param array, the last index running fastest.</summary>
    /// <param name="name">The param's name in the model.</param>
    /// <exception cref="ModelException">The data does not fit the model.</exception>
    public IReadOnlyList<double> GetArray(string name) => data.Param(name);

    /// <summary>Sets a scalar param, sizes included. Names and values are checked when the model is next solved.</summary>
    /// <param name="name">The param's name in the model; that of a subsystem's param is as <c>Wing.span</c>.</param>
    /// <param name="value">Its new value.</param>
    /// <returns>This model.</returns>
    public AlcModel Set(string name, double value) => Set(name, [value]);

    /// <summary>Sets all the elements of a param array.</summary>
    /// <param name="name">The name of a top-level param array.</param>
    /// <param name="values">One value for each element, the last index running fastest. They are copied.</param>
    /// <returns>This model.</returns>
    public AlcModel Set(string name, IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return SetSetting(name, values.ToArray());
    }

    /// <summary>Sets a scalar param in another unit than its own. The unit is checked when the model is next solved or read.</summary>
    /// <param name="name">The param's name in the model; that of a subsystem's param is as <c>Wing.span</c>.</param>
    /// <param name="value">Its new value.</param>
    /// <param name="unit">The value's unit, such as <c>lbf</c> or <c>kg/m^3</c>.</param>
    /// <returns>This model.</returns>
    public AlcModel Set(string name, double value, string unit) => Set(name, [value], unit);

    /// <summary>Sets all the elements of a param array, in another unit than its own.</summary>
    /// <param name="name">The name of a top-level param array.</param>
    /// <param name="values">One value for each element, the last index running fastest. They are copied.</param>
    /// <param name="unit">Their unit.</param>
    /// <returns>This model.</returns>
    public AlcModel Set(string name, IEnumerable<double> values, string unit)
    {
        ArgumentNullException.ThrowIfNull(values);
        ArgumentException.ThrowIfNullOrWhiteSpace(unit);
        return SetSetting(name, new Measured([.. values], unit));
    }

    /// <summary>Makes a table come from another file, which each solve reads anew.</summary>
    /// <param name="name">The table's name in the model.</param>
    /// <param name="path">A CSV file or a workbook, from the working directory.</param>
    /// <returns>This model.</returns>
    public AlcModel SetTable(string name, string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return SetSetting(name, path);
    }

    /// <summary>Makes an extern call C# code in place of what the model names. That needs no <see cref="AllowExtern"/>.</summary>
    /// <param name="name">The extern's name in the model.</param>
    /// <param name="analysis">
    /// Takes a <c>double</c> for each input, or one <c>double[]</c>, and returns a <c>double</c>, a tuple or a <c>double[]</c>.
    /// It may take a last parameter <c>double[,] partials</c>, to fill as <c>[output, input]</c>. Several threads call it
    /// at once, and an exception counts as a point where the analysis fails.
    /// </param>
    /// <returns>This model.</returns>
    public AlcModel SetExtern(string name, Delegate analysis)
    {
        ArgumentNullException.ThrowIfNull(analysis);
        return SetSetting(name, analysis);
    }

    /// <summary>Returns a param, table or extern to what the model says.</summary>
    /// <param name="name">The name by which it was set.</param>
    /// <returns>This model.</returns>
    public AlcModel Reset(string name) => SetSetting(name, null);

    /// <summary>Returns a model of the same class, with the same data to begin with. Nothing is compiled again.</summary>
    public AlcModel Clone() => (AlcModel)MemberwiseClone();

    /// <summary>Solves the model. Only a result whose <see cref="SolveResult.Status"/> is optimal holds an optimum.</summary>
    /// <param name="options">How to solve; the defaults need no tuning.</param>
    /// <param name="cancellationToken">Ends the solve, which then returns its best point as <see cref="SolveStatus.Cancelled"/>.</param>
    /// <exception cref="ModelException">The data, start or checkpoint does not fit the model, or an extern is not allowed.</exception>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of its range.</exception>
    public SolveResult Solve(SolveOptions? options = null, CancellationToken cancellationToken = default) => Solve(data, options ?? new(), cancellationToken);

    /// <summary>Solves the model on a thread of its own, with the data as it is now.</summary>
    /// <inheritdoc cref="Solve(SolveOptions?, CancellationToken)"/>
    public Task<SolveResult> SolveAsync(SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        // A solve may block for hours, which is no work for the thread pool.
        var now = data;
        return Task.Factory.StartNew(() => Solve(now, options ?? new(), cancellationToken), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Solves the model at each value of a param, or on the grid of several, each point starting from a neighbour.</summary>
    /// <param name="axes">The params and their values.</param>
    /// <param name="options">How to solve each point. The limits on time and calls are for the whole sweep.</param>
    /// <param name="cancellationToken">Ends the sweep, whose remaining points are then <see cref="SolveStatus.Cancelled"/>.</param>
    /// <exception cref="ModelException">As for a solve, or an axis names no scalar param.</exception>
    /// <exception cref="ArgumentException">There is no axis, a param has two, or the grid has over a million points.</exception>
    public SweepResult Sweep(IEnumerable<SweepAxis> axes, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(axes);
        SweepAxis[] all = [.. axes];
        if (SweptParams.FaultOf(all) is var (message, cure))
            throw new ArgumentException($"Cannot sweep: {message}; {cure}.", nameof(axes));
        options ??= new();
        return WithBound(data, options, (model, partition, seconds) =>
        {
            var result = Solver.Sweep(model, partition, all, options, cancellationToken);
            return result with { Seconds = seconds with { Solve = result.Seconds.Solve } };
        });
    }

    /// <summary>For generated classes: what a name is set to, or null.</summary>
    /// <param name="name">A param, table or extern.</param>
    /// <returns>A param's <c>double[]</c>, a table's path or an extern's delegate.</returns>
    protected object? GetSetting(string name) => data.Setting(name);

    /// <summary>For generated classes: sets a name, or resets it.</summary>
    /// <param name="name">A param, table or extern.</param>
    /// <param name="value">As <see cref="GetSetting"/> returns it.</param>
    /// <returns>This model.</returns>
    protected AlcModel SetSetting(string name, object? value)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        Change(old => old with { Settings = value is null ? old.Settings.Remove(name) : old.Settings.SetItem(name, value) });
        return this;
    }

    private void Change(Func<ModelData, ModelData> change) => ImmutableInterlocked.Update(ref data, change);

    private SolveResult Solve(ModelData now, SolveOptions options, CancellationToken cancellation) =>
        WithBound(now, options, (model, partition, seconds) =>
        {
            var result = Solver.Solve(model, partition, options, cancellation);
            return result with { Seconds = seconds with { Solve = result.Seconds.Solve } };
        });

    private T WithBound<T>(ModelData now, SolveOptions options, Func<BoundModel, Partition, SolveSeconds, T> work)
    {
        long began = Stopwatch.GetTimestamp();
        options.Validate();
        var model = now.Bind();
        using var analyses = model.Analyses;
        var partition = Partitioner.Partition(model, options.Coordination);
        return work(model, partition, new SolveSeconds(CompileSeconds, Stopwatch.GetElapsedTime(began).TotalSeconds, 0));
    }
}
