using AlcLang.Runtime.Model;

namespace AlcLang;

/// <summary>The base of the class that the build makes of a <c>.alc</c> file.</summary>
/// <typeparam name="TResult">The model's own kind of result, with a member for each of its names.</typeparam>
public abstract class AlcModel<TResult> : AlcModel
    where TResult : SolveResult
{
    private readonly Func<SolveResult, TResult> typed;

    /// <summary>For generated classes.</summary>
    /// <param name="definition">The model's equations.</param>
    /// <param name="path">The model's file, as messages print it.</param>
    /// <param name="folder">Where the build puts the model's tables and analyses, from the application's folder.</param>
    /// <param name="typed">Makes the typed result.</param>
    protected AlcModel(ModelDefinition definition, string path, string folder, Func<SolveResult, TResult> typed)
        : base(definition, path)
    {
        this.typed = typed;

        // If there was nothing to copy, a process still needs a folder to start in.
        string copies = Path.Combine(AppContext.BaseDirectory, folder);
        Folder = Directory.Exists(copies) ? copies : AppContext.BaseDirectory;
    }

    /// <inheritdoc cref="AlcModel.Solve(SolveOptions?, CancellationToken)"/>
    public new TResult Solve(SolveOptions? options = null, CancellationToken cancellationToken = default) => typed(base.Solve(options, cancellationToken));

    /// <inheritdoc cref="AlcModel.SolveAsync"/>
    public new async Task<TResult> SolveAsync(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        typed(await base.SolveAsync(options, cancellationToken).ConfigureAwait(false));
}
