using System.Diagnostics;
using AlcLang.Runtime.Analyses.Tools;

namespace AlcLang.Tests.Support;

/// <summary>A test that skips where a program is not on PATH, except in CI, where it runs and fails.</summary>
public sealed class FactNeedingAttribute : FactAttribute
{
    public FactNeedingAttribute(string program) => Skip = ReasonToSkip(program);

    internal static string ReasonToSkip(string program) =>
        Programs.OnPath(program) is null && Environment.GetEnvironmentVariable("CI") != "true" ? $"{program} is not on PATH" : null;
}

/// <inheritdoc cref="FactNeedingAttribute"/>
public sealed class TheoryNeedingAttribute : TheoryAttribute
{
    public TheoryNeedingAttribute(string program) => Skip = FactNeedingAttribute.ReasonToSkip(program);
}

/// <summary>A test that needs a program, and NumPy in the Python of <c>ALC_PYTHON</c> or else of PATH.</summary>
public sealed class FactNeedingNumPyAttribute : FactAttribute
{
    public FactNeedingNumPyAttribute(string program) => Skip = FactNeedingAttribute.ReasonToSkip(program)
        ?? (Environment.GetEnvironmentVariable("CI") == "true" || HasNumPy() ? null : "set ALC_PYTHON to a Python with NumPy");

    private static bool HasNumPy()
    {
        if (Programs.Find(Environment.GetEnvironmentVariable("ALC_PYTHON") ?? "python3", ".") is not { } python)
            return false;
        using var process = Process.Start(python, ["-c", "import importlib.util, sys; sys.exit(not importlib.util.find_spec('numpy'))"]);
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
