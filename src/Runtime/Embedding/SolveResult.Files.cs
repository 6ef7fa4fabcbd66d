using AlcLang.Runtime.Files;
using AlcLang.Runtime.Results.Files;

namespace AlcLang;

public partial record SolveResult
{
    /// <summary>Reads a result that <see cref="Save"/> or <c>alcc solve --json</c> wrote.</summary>
    /// <param name="path">The JSON file.</param>
    /// <exception cref="ModelException">The file cannot be read, or is not a result.</exception>
    public static SolveResult FromFile(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return ResultJson.Read(path);
    }

    /// <summary>Writes the result as <c>alcc solve --json</c> does. A failed write leaves the old file whole.</summary>
    /// <param name="path">The JSON file.</param>
    /// <exception cref="ModelException">The file cannot be written.</exception>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        AtomicFile.Write(path, stream => ResultJson.Write(this, stream));
    }

    /// <summary>The model, the status and the objective in one line.</summary>
    public sealed override string ToString() => FormattableString.Invariant($"{Model}: {Status}, objective {Objective:G7}");
}
