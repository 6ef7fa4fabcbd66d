using System.Diagnostics;
using System.Text;
using System.Text.Json;
using AlcLang.Cli;

namespace AlcLang.Tests.Support;

/// <summary>One run of the tool, in this process unless it says otherwise.</summary>
internal sealed record Alcc(int ExitCode, string Out, string Error)
{
    public static string Assembly => Path.Combine(AppContext.BaseDirectory, "alcc.dll");

    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Out);

    public double Objective => Json.GetProperty("objective").GetDouble();

    public string Status => Json.GetProperty("status").GetString();

    public int ExternCalls => Json.GetProperty("counts").GetProperty("externCalls").GetInt32();

    /// <summary>Each part of the result that must not depend on where or how fast it was solved.</summary>
    public string[] WithoutTimes =>
        [.. Json.EnumerateObject().Where(part => part.Name != "seconds").Select(part => part.Value.GetRawText())];

    /// <summary>The text of these parts of the result, to compare them to the bit.</summary>
    public string[] Parts(params string[] names) =>
        Array.ConvertAll(names, name => Json.GetProperty(name).GetRawText());

    public static string Example(string name) => Path.Combine(Models.Root, "examples", name);

    public static Alcc Run(params string[] arguments) => Run(arguments, cache: null);

    public static Alcc Run(string[] arguments, string cache = null, bool interrupted = false)
    {
        using MemoryStream output = new(), error = new();
        int code = Tool.Run(arguments, new Terminal(output, error)
        {
            CacheFolder = cache,
            CatchInterrupts = source =>
            {
                if (interrupted)
                    source.Cancel();
                return null;
            },
        });
        return new Alcc(code, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    /// <summary>Runs in a process of its own, which works in that folder and keeps its cache there.</summary>
    public static Alcc RunAsProcess(ScratchFolder folder, params string[] arguments) => RunAsProcess(folder, arguments, setting: null);

    /// <summary>The same with one more environment variable.</summary>
    public static Alcc RunAsProcess(ScratchFolder folder, string[] arguments, (string Name, string Value)? setting)
    {
        var start = new ProcessStartInfo("dotnet", [Assembly, .. arguments])
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["XDG_CACHE_HOME"] = folder["cache"] },
        };
        if (setting is var (name, value))
            start.Environment[name] = value;
        using var process = Process.Start(start);
        var error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Alcc(process.ExitCode, output, error.Result);
    }

    /// <summary>This run, if it ended with that code; otherwise the test fails with what it printed.</summary>
    public Alcc Ending(int code)
    {
        Assert.True(ExitCode == code, $"Exit code {ExitCode}, not {code}.\n{Error}\n{Out}");
        return this;
    }
}
