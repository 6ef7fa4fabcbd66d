using System.Text;
using System.Text.Json;
using AlcLang.Cli;

namespace AlcLang.Tests.Support;

/// <summary>One run of the tool, in this process.</summary>
internal sealed record Alcc(int ExitCode, string Out, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Out);

    public double Objective => Json.GetProperty("objective").GetDouble();

    public string Status => Json.GetProperty("status").GetString();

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

    /// <summary>This run, if it ended with that code; otherwise the test fails with what it printed.</summary>
    public Alcc Ending(int code)
    {
        Assert.True(ExitCode == code, $"Exit code {ExitCode}, not {code}.\n{Error}\n{Out}");
        return this;
    }
}
