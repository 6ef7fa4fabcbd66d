using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Analyses.Tools;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Analyses;

/// <summary>Windows' rules need no Windows, so they are tested on any system. PATH is the folders WindowsApps, a and b.</summary>
public sealed class ProgramSearchTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Dictionary<string, string> environment = [];
    private readonly AnalysisErrors errors = new(Externs.Source, Externs.Declaration());

    public ProgramSearchTests() =>
        environment["PATH"] = string.Join(Path.PathSeparator, folder["WindowsApps"], "", folder["a"], folder["b"] + Path.DirectorySeparatorChar);

    private ProgramSearch Windows => new(isWindows: true, environment.GetValueOrDefault);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("tool", "a/tool a/tool.cmd b/tool.exe", "a/tool.cmd")]
    [InlineData("tool", "a/tool.cmd a/tool.exe", "a/tool.exe")]
    [InlineData("tool", "a/tool.js model/tool.bat", "model/tool.bat")]
    [InlineData("tool.cmd", "a/tool.exe b/tool.cmd", "b/tool.cmd")]
    [InlineData("ccx_2.21", "a/ccx_2.21.exe", "a/ccx_2.21.exe")]
    [InlineData("./tool", "a/tool.exe model/tool.cmd", "model/tool.cmd")]
    [InlineData("tool.py", "model/tool.py", null)]
    [InlineData("python3", "a/python.exe b/python3.exe", "b/python3.exe")]
    [InlineData("python3", "WindowsApps/python3.exe a/py.exe b/python.exe", "b/python.exe")]
    [InlineData("python3", "WindowsApps/python3.exe WindowsApps/python.exe WindowsApps/py.exe", "WindowsApps/py.exe")]
    [InlineData("python", "WindowsApps/python.exe", null)]
    [InlineData("python", "WindowsApps/python.exe WindowsApps/PythonSoftwareFoundation.Python.3.13_x/python.exe", "WindowsApps/python.exe")]
    public void Windows_finds_what_it_can_start(string name, string files, string expected)
    {
        Create(files);

        Assert.Equal(expected is null ? null : Path.GetFullPath(folder[expected]), Windows.Find(name, folder["model"]));
    }

    [Theory]
    [InlineData(".JS; .CMD;.EXE", "tool.cmd")]
    [InlineData(".JS", "tool.exe")]
    public void Extensions_come_in_the_order_of_PATHEXT(string pathExt, string expected)
    {
        Create("a/tool.js a/tool.bat a/tool.cmd a/tool.exe");
        environment["PATHEXT"] = pathExt;

        Assert.Equal(expected, Path.GetFileName(Windows.OnPath("tool")));
    }

    [Fact]
    public void A_compiled_program_may_have_any_name_and_its_folder_may_stand_in_quotes()
    {
        string program = folder.Write("solver.x", "MZ");
        environment["PATH"] = $"\"{folder.Root}\"";

        Assert.Equal(program, Windows.OnPath("solver.x"));
    }

    [Theory]
    [InlineData("WindowsApps/python.exe a/python.bat b/python.exe", "b/python.exe")]
    [InlineData("a/python.exe b/py.exe", "b/py.exe")]
    [InlineData("a/py.exe venv/Scripts/python.exe", "venv/Scripts/python.exe")]
    public void A_Python_function_gets_a_real_interpreter(string files, string expected)
    {
        Create(files);
        environment["VIRTUAL_ENV"] = folder["venv"];

        Assert.Equal(Path.GetFullPath(folder[expected]), PythonShim.Interpreter(environment.GetValueOrDefault, Windows, errors));
    }

    [Fact]
    public void A_script_is_refused_as_the_interpreter()
    {
        environment["ALC_PYTHON"] = folder.Write("python.bat", "");

        var error = Assert.Throws<AnalysisException>(() => PythonShim.Interpreter(environment.GetValueOrDefault, Windows, errors));

        Assert.Contains("is a script and no python.exe", error.Message);
    }

    [Fact]
    public void A_folder_of_PATH_is_known_with_a_final_separator_too()
    {
        Assert.True(Windows.IsInPathFolder(folder["b/tool"]));
        Assert.False(Windows.IsInPathFolder(folder["b/below/tool"]));
    }

    [FactNeeding("sh")]
    public void Unix_passes_over_a_link_to_nothing_and_a_file_that_is_not_executable()
    {
        Create("WindowsApps/tool a/other b/other");
        File.CreateSymbolicLink(folder["a/tool"], folder["gone"]);
        File.CreateSymbolicLink(folder["b/tool"], Programs.OnPath("sh"));

        Assert.Equal(folder["b/tool"], new ProgramSearch(isWindows: false, environment.GetValueOrDefault).OnPath("tool"));
    }

    private void Create(string files) => Array.ForEach(files.Split(' '), file => folder.Write(file, "text"));
}
