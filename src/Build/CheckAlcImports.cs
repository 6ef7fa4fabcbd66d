using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

namespace AlcLang.Build;

/// <summary>The MSBuild task that has the models compiled again if a file that they import has changed. The project's items need not list those.</summary>
public sealed class CheckAlcImports : Microsoft.Build.Utilities.Task
{
    /// <summary>What <see cref="CompileAlcModels"/> wrote. It is deleted if it is out of date.</summary>
    [Required]
    public string Manifest { get; set; } = "";

    /// <summary>The imported files, for an IDE to watch.</summary>
    [Output]
    public ITaskItem[] Imports { get; private set; } = [];

    /// <inheritdoc/>
    public override bool Execute()
    {
        var models = ModelFiles.Read(Manifest);
        Imports = [.. models.SelectMany(model => model.Imports.Keys).Distinct().Select(path => new TaskItem(FindAlcFiles.Escape(path)))];
        if (!Array.TrueForAll(models, model => model.ImportsAreUnchanged()))
            File.Delete(Manifest);
        return true;
    }
}
