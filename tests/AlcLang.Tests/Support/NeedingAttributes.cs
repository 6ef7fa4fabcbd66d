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
