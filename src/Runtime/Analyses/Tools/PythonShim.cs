using System.Text.Json;
using System.Text.Json.Nodes;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>Makes a Python function a process that answers JSON lines, by way of <c>shim.py</c>, which is in this assembly.</summary>
internal static class PythonShim
{
    private const string UnfitStart = "{\"unfit\"", BugStart = "{\"bug\"";

    /// <exception cref="AnalysisException">The file or the interpreter is missing.</exception>
    public static Command For(AnalysisDeclaration declaration, string folder, AnalysisErrors errors)
    {
        if (declaration.Arguments is not [var file, var function] || (file + function).Contains('\0'))
            throw errors.CannotStart("it needs a file, and the name of a function");
        string path = Programs.PathFrom(folder, file);
        if (!File.Exists(path))
            throw errors.CannotStart($"there is no file {path}");
        var ranks = new JsonObject(declaration.OutputPorts.Select(port => KeyValuePair.Create(port.Name, (JsonNode?)port.Rank)));
        string interpreter = Interpreter(Environment.GetEnvironmentVariable, Programs.Search, errors);
        return new Command(interpreter, ["-c", Source(), path, function, ranks.ToJsonString()]);
    }

    /// <summary>What is wrong with the function itself, if that is what this answer says.</summary>
    public static AnalysisException? Complaint(string line, double[] inputs, AnalysisErrors errors)
    {
        if (!line.StartsWith(UnfitStart, StringComparison.Ordinal) && !line.StartsWith(BugStart, StringComparison.Ordinal))
            return null;
        using var answer = JsonDocument.Parse(line);
        string reason = answer.RootElement.GetProperty("error").GetString()!;
        return answer.RootElement.TryGetProperty("bug", out var cure) ? errors.Bug(inputs, reason, cure.GetString()!) : errors.UnfitFunction(reason);
    }

    /// <summary>On Windows it cannot be a script such as <c>python.bat</c>, since the shim is an argument of many lines.</summary>
    public static string Interpreter(Func<string, string?> environment, ProgramSearch search, AnalysisErrors errors)
    {
        if (environment("ALC_PYTHON") is { Length: > 0 } chosen)
        {
            string program = search.Find(chosen, ".") ?? throw errors.CannotStart($"ALC_PYTHON is '{chosen}', which is no program");
            return search.IsWindows && CommandScript.Is(program)
                ? throw errors.CannotStart($"ALC_PYTHON is '{chosen}', which is a script and no python.exe")
                : program;
        }

        string[] within = search.IsWindows ? ["Scripts/python.exe", "python.exe"] : ["bin/python"];
        string[] usual = search.IsWindows ? ["py.exe", "python.exe", "python3.exe"] : ["python3", "python"];
        var active = new[] { environment("VIRTUAL_ENV"), environment("CONDA_PREFIX") }
            .Where(root => !string.IsNullOrEmpty(root))
            .SelectMany(root => within.Select(name => search.In(root!, name)));
        return active.FirstOrDefault(program => program is not null)
            ?? search.FirstOnPath(usual)
            ?? throw errors.CannotStart($"there is no '{usual[0]}' or '{usual[1]}' on PATH");
    }

    private static string Source()
    {
        using var reader = new StreamReader(typeof(PythonShim).Assembly.GetManifestResourceStream("shim.py")!);
        return reader.ReadToEnd();
    }
}
