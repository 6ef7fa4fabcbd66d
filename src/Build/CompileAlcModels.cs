using Microsoft.Build.Framework;

namespace AlcLang.Build;

/// <summary>The MSBuild task that writes the C# of a project's models.</summary>
public sealed class CompileAlcModels : Microsoft.Build.Utilities.Task
{
    /// <summary>The full paths of the <c>.alc</c> files.</summary>
    [Required]
    public string[] Models { get; set; } = [];

    /// <summary>The project's folder.</summary>
    [Required]
    public string ProjectFolder { get; set; } = "";

    /// <summary>The namespace of the classes.</summary>
    public string? RootNamespace { get; set; }

    /// <summary>Where tables and analyses will be, from the application's folder.</summary>
    [Required]
    public string FilesFolder { get; set; } = "";

    /// <summary>The folder for the C#.</summary>
    [Required]
    public string SourceFolder { get; set; } = "";

    /// <summary>The list of files that the models name. It is written last and only on success, so it also marks the work as done.</summary>
    [Required]
    public string Manifest { get; set; } = "";

    /// <inheritdoc/>
    public override bool Execute()
    {
        File.Delete(Manifest);
        var project = new ProjectModels(Models, ProjectFolder, RootNamespace ?? "", FilesFolder);
        foreach (var diagnostic in project.Diagnostics)
            Report(diagnostic);

        // The log also knows of warnings that the build treats as errors.
        if (Log.HasLoggedErrors)
            return false;
        WriteSources(project.Sources);
        ModelFiles.Write(project.Files, Manifest);
        return true;
    }

    private void Report(Diagnostic diagnostic)
    {
        var (line, column, _) = diagnostic.Location;
        string text = $"{diagnostic.Message}; help: {diagnostic.Cure}";
        if (diagnostic.IsError)
            Log.LogError(null, diagnostic.Code, null, diagnostic.Path, line, column, 0, 0, "{0}", text);
        else
            Log.LogWarning(null, diagnostic.Code, null, diagnostic.Path, line, column, 0, 0, "{0}", text);
    }

    // A file that keeps its date spares the project a compilation.
    private void WriteSources(IEnumerable<(string FileName, string Text)> sources)
    {
        var texts = sources.ToDictionary();
        foreach (var file in Directory.CreateDirectory(SourceFolder).GetFiles("*.g.cs"))
        {
            if (texts.TryGetValue(file.Name, out string? text) && File.ReadAllText(file.FullName) == text)
                texts.Remove(file.Name);
            else
                file.Delete();
        }

        foreach (var (name, text) in texts)
            File.WriteAllText(Path.Combine(SourceFolder, name), text);
    }
}
