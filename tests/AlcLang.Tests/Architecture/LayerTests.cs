namespace AlcLang.Tests.Architecture;

/// <summary>Each folder of a project uses only those before it in the project's list.</summary>
public sealed class LayerTests
{
    [Fact]
    public void The_compiler_keeps_its_order() => AssertOrder("Compiler", [
        "Limits.cs",
        "DeepStack.cs",
        "Syntax",
        "Formatting",
        "Semantics",
        "Derivatives",
        "Emit",
        "Compilation.cs",
        "Rehearsal.cs",
        "ModelCompiler.cs",
    ]);

    [Fact]
    public void The_cluster_keeps_its_order() => AssertOrder("Cluster", [
        "ClusterErrors.cs",
        "Network",
        "Protocol",
        "Connections",
        "Workers",
        "Clients",
    ]);

    [Fact]
    public void The_runtime_keeps_its_order() => AssertOrder("Runtime", [
        "Diagnostics",
        "Units",
        "Files",
        "Threading",
        "Numerics/LinearAlgebra",
        "Numerics/Functions",
        "Numerics/InteriorPoint",
        "Numerics/Families",
        "Numerics/Scaling",
        "Maps",
        "Analyses",
        "Model",
        "Decomposition",
        "Kinks",
        "Offsets",
        "Restating",
        "Verdicts",
        "Subproblems",
        "Coordination",
        "Results",
        "Studies",
        "Export",
        "Solver.cs",
        "Embedding",
    ]);

    private static void AssertOrder(string project, string[] layers)
    {
        string[] violations = new LayerCheck(ProjectSource.Read(project), layers).Violations();

        // Assert.Empty would cut the list short.
        Assert.True(violations.Length == 0, string.Join('\n', violations.Select(line => $"src/{project}/{line}")));
    }
}
