using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Analyses;

public sealed class CallNodeTests
{
    [Theory]
    [InlineData("tool(x, y).a + tool(x, y).b + tool(x, y).a", 1)]
    [InlineData("tool(2 * x + sin(y), 3).a + tool(2 * x + sin(y), 3).b", 1)]
    [InlineData("tool(x, y).a + tool(y, x).b", 2)]
    [InlineData("tool(2 * x, 3).a + tool(2 * x, 4).b + tool(3 * x, 3).b", 3)]
    [InlineData("tool(tool(x, y).a, y).a + tool(tool(x, y).b, y).a + tool(tool(x, y).a, y).b", 3)]
    public void A_tool_is_one_node_for_each_distinct_list_of_inputs(string objective, int calls)
    {
        var graph = Models.Bind($$"""
            model M;
            extern tool(p, q) -> (a, b) = process("tool");
            subsystem S { var x; var y; minimize {{objective}}; }
            """).Graph;

        int outputs = Enumerable.Range(0, graph.Count).Count(node => graph.KindOf(node) == NodeKind.Kernel && graph.KernelOf(node).IsAnalysis);

        Assert.Equal(2 * calls, outputs);
    }
}
