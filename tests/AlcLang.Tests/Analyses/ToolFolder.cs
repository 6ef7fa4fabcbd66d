using AlcLang.Tests.Support;

namespace AlcLang.Tests.Analyses;

/// <summary>Runs the command line on a model that lies in a scratch folder with its tools.</summary>
internal static class ToolFolder
{
    public static Alcc Solve(this ScratchFolder folder, string model, params string[] options) =>
        Alcc.Run(["solve", folder.Write("m.alc", model), "--allow-extern", "--json", "--quiet", .. options]);

    public static Alcc Check(this ScratchFolder folder, string model, params string[] options) =>
        Alcc.Run(["check", folder.Write("m.alc", model), .. options]);

    public static double Value(this Alcc run, string section, string name) => run.Json.GetProperty(section).GetProperty(name).GetDouble();

    public static string Message(this Alcc run) => run.Json.GetProperty("message").GetString();
}
