using AlcLang.Runtime;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;

namespace AlcLang.Tests.Support;

/// <summary>Solves of bound models, and of models given as their declarations alone.</summary>
internal static class Solves
{
    public static readonly string[] Classics =
        ["figure-7", "geometric-coupled", "geometric", "ring", "sellar", "simple-wing", "speed-reducer", "three-beams", "two-bar-truss"];

    public static BoundModel Example(string name, params (string, string)[] overrides) =>
        Models.Bind(File.ReadAllText(Path.Combine(Models.Root, "examples", name + ".alc")), overrides);

    public static SolveResult Solve(string declarations, SolveOptions options = null) => Models.Bind("model M;\n" + declarations).Solve(options);

    public static SolveResult Solve(this BoundModel model, SolveOptions options = null) =>
        Solver.Solve(model, Partitioner.Partition(model, options?.Coordination), options ?? new SolveOptions(), CancellationToken.None);

    /// <summary>This result, if it has that status; otherwise the test fails with its message.</summary>
    public static SolveResult Ending(this SolveResult result, SolveStatus status)
    {
        Assert.True(result.Status == status, $"{result.Status}, not {status}, at objective {result.Objective}: {result.Message}");
        return result;
    }

    public static SolveResult Optimal(this SolveResult result) => result.Ending(SolveStatus.Optimal);
}
