using System.Text.Json;
using System.Text.Json.Nodes;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>Makes a Python function a process that answers JSON lines, by way of <c>shim.py</c>, which is in this assembly.</summary>
internal static class PythonShim
{
    private const string ComplaintStart = "{\"unfit\"";

    /// <exception cref="AnalysisException">The file or the interpreter is missing.</exception>
    public static Command For(AnalysisDeclaration declaration, string folder, AnalysisErrors errors)
    {
        if (declaration.Arguments is not [var file, var function] || (file + function).Contains('\0'))
            throw errors.CannotStart("it needs a file, and the name of a function");
        string path = Programs.PathFrom(folder, file);
        if (!File.Exists(path))
            throw errors.CannotStart($"there is no file {path}");
        var ranks = new JsonObject(declaration.OutputPorts.Select(port => KeyValuePair.Create(port.Name, (JsonNode?)port.Rank)));
        return new Command(Interpreter(Environment.GetEnvironmentVariable, errors), ["-c", Source(), path, function, ranks.ToJsonString()]);
    }

    /// <summary>Why the shim can do nothing with the function, if that is what this line says.</summary>
    public static string? Complaint(string line)
    {
        if (!line.StartsWith(ComplaintStart, StringComparison.Ordinal))
            return null;
        using var answer = JsonDocument.Parse(line);
        return answer.RootElement.GetProperty("error").GetString();
    }

    public static string Interpreter(Func<string, string?> environment, AnalysisErrors errors)
    {
        if (environment("ALC_PYTHON") is { Length: > 0 } chosen)
            return Programs.Find(chosen, ".") ?? throw errors.CannotStart($"ALC_PYTHON is '{chosen}', which is no program");

        string[] within = OperatingSystem.IsWindows() ? ["Scripts/python", "./python"] : ["bin/python"];
        string[] usual = OperatingSystem.IsWindows() ? ["py", "python"] : ["python3", "python"];
        var active = new[] { environment("VIRTUAL_ENV"), environment("CONDA_PREFIX") }
            .Where(root => !string.IsNullOrEmpty(root))
            .SelectMany(root => within.Select(name => Programs.Find(name, root!)));
        return active.Concat(usual.Select(Programs.OnPath)).FirstOrDefault(program => program is not null)
            ?? throw errors.CannotStart($"there is no '{usual[0]}' on PATH");
    }

    private static string Source()
    {
        using var reader = new StreamReader(typeof(PythonShim).Assembly.GetManifestResourceStream("shim.py")!);
        return reader.ReadToEnd();
    }
}
