using AlcLang.Tests.Support;

namespace AlcLang.Tests.CommandLine;

public sealed class UsageTests
{
    [Theory]
    [InlineData("", "Exit codes:")]
    [InlineData("slove m.alc", "did you mean 'solve'?")]
    [InlineData("m.alc", "try 'alcc solve m.alc'")]
    [InlineData("solve", "needs a MODEL")]
    [InlineData("solve --tolerence 1e-3 m.alc", "did you mean '--tolerance'?")]
    [InlineData("solve m.alc --tol=1e-3", "did you mean '--tolerance'?")]
    [InlineData("solve m.alc --method inexakt", "did you mean 'inexact'?")]
    [InlineData("solve m.alc --coordination star", "choose from centralized, distributed, hybrid, atc")]
    [InlineData("solve m.alc --tolerance", "--tolerance needs a value")]
    [InlineData("solve m.alc --csv --json", "--csv needs a value")]
    [InlineData("solve m.alc --tolerance 0", "above 0")]
    [InlineData("solve m.alc --tolerance NaN", "above 0")]
    [InlineData("solve m.alc --tolerance 0,001", "decimal point")]
    [InlineData("solve m.alc --beta 1", "above 1")]
    [InlineData("solve m.alc --gamma 1", "below 1")]
    [InlineData("solve m.alc --threads -2", "whole number")]
    [InlineData("solve m.alc --max-rounds 2.5", "whole number")]
    [InlineData("solve m.alc --max-calls -1", "whole number from 0 up")]
    [InlineData("solve m.alc --max-calls 2.5", "whole number from 0 up")]
    [InlineData("solve m.alc --extern-jobs 0", "whole number from 1 up")]
    [InlineData("solve m.alc --extern-timeout 0", "seconds above 0")]
    [InlineData("solve m.alc --threads 1 --threads 2", "more than once")]
    [InlineData("solve m.alc --set n", "NAME=VALUE")]
    [InlineData("solve m.alc --set n=1 m=2", "put --set before each")]
    [InlineData("solve m.alc --start a.json --resume b", "give one of them")]
    [InlineData("explain m.alc --json --dot", "give one of them")]
    [InlineData("build m.alc -o bus.csv", "must end in .dll")]
    public void Wrong_usage_is_explained_before_the_model_is_read(string line, string hint)
    {
        var run = Alcc.Run(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Ending(2);

        Assert.Contains(hint, run.Error);
        Assert.Empty(run.Out);
    }

    [Theory]
    [InlineData("--help", "explain <MODEL>")]
    [InlineData("solve --help", "--max-rounds <N>")]
    [InlineData("help build", "--emit-source <DIR>")]
    public void Help_goes_to_standard_output(string line, string part) => Assert.Contains(part, Alcc.Run(line.Split(' ')).Ending(0).Out);

    [Fact]
    public void The_version_stands_alone() => Assert.Matches(@"^\d+\.\d+\.\d+\n$", Alcc.Run("--version").Ending(0).Out);
}
