using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

namespace AlcLang.Build;

/// <summary>The MSBuild task that lists the tables and analyses to copy. It runs in every build, since they come and go while the models stay.</summary>
public sealed class FindAlcFiles : Microsoft.Build.Utilities.Task
{
    /// <summary>What <see cref="CompileAlcModels"/> wrote.</summary>
    [Required]
    public string Manifest { get; set; } = "";

    /// <summary>The full paths of files that analyses need, and that no model names.</summary>
    public string[] ExtraFiles { get; set; } = [];

    /// <summary>The files, each with its <c>TargetPath</c> in the application's folder.</summary>
    [Output]
    public ITaskItem[] Files { get; private set; } = [];

    /// <inheritdoc/>
    public override bool Execute()
    {
        // An IDE's build goes on after errors in the models.
        if (File.Exists(Manifest))
            Files = [.. ModelFiles.Read(Manifest).SelectMany(model => model.Copies(ExtraFiles)).Select(copy => Item(copy.Source, copy.Target))];
        return true;
    }

    private static TaskItem Item(string source, string target) => new(Escape(source), new Dictionary<string, string> { ["TargetPath"] = Escape(target) });

    internal static string Escape(string path) => string.Concat(path.Select(character => "%*?@$();'".Contains(character) ? $"%{(int)character:X2}" : $"{character}"));
}
