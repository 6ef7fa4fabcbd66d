using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;

namespace AlcLang.Tests.Decomposition;

public sealed class LinkTreePropertyTests
{
    [Theory]
    [InlineData(CoordinationKind.Centralized)]
    [InlineData(CoordinationKind.Distributed)]
    [InlineData(CoordinationKind.Hybrid)]
    [InlineData(CoordinationKind.Atc)]
    public void Links_always_form_a_tree_over_the_holders_and_stages_keep_coupled_subproblems_apart(CoordinationKind kind)
    {
        for (int seed = 0; seed < 400; seed++)
        {
            var (sketch, readers, coupled) = RandomModel(kind, new Random(seed));
            var partition = sketch.Partition();

            for (int variable = 0; variable < readers.Length; variable++)
                AssertTree(partition, variable, readers[variable]);
            foreach (var link in sketch.Model.Links)
                Assert.Contains(new Link(link.Variables[0], link.From, link.To), partition.Links);
            Assert.All(partition.Links, link => Assert.True(Fits(kind, sketch.Model, partition, link), $"seed {seed}: {link}"));

            var stageOf = partition.Stages.Value.SelectMany((stage, number) => stage.Select(member => (member, number))).ToDictionary();
            Assert.Equal(partition.Subproblems.Length, stageOf.Count);
            Assert.All(partition.Links, link => Assert.NotEqual(stageOf[link.From], stageOf[link.To]));
            Assert.All(coupled, variables => Assert.Distinct(variables.Select(variable => partition.Owners[variable]).Distinct().Select(owner => stageOf[owner])));
        }
    }

    private static bool Fits(CoordinationKind kind, BoundModel model, Partition partition, Link link) => kind switch
    {
        CoordinationKind.Centralized => link.From == partition.Master,
        CoordinationKind.Hybrid => link.To != partition.Master,
        CoordinationKind.Distributed => partition.Master < 0,
        _ => model.Subsystems[link.To].Parent == link.From || (model.Subsystems[link.To].Parent < 0 && model.Subsystems[link.From].Parent < 0),
    };

    // Connected, with one link fewer than holders: the two requirements of section 4.1.
    private static void AssertTree(Partition partition, int variable, int[] readers)
    {
        var links = Array.FindAll(partition.Links, link => link.Variable == variable);
        var holders = Enumerable.Range(0, partition.Subproblems.Length)
            .Where(j => (links.Length == 0 ? partition.Subproblems[j].Locals : partition.Subproblems[j].Copies).Contains(variable)).ToHashSet();
        Assert.Superset(readers.ToHashSet(), holders);
        Assert.Equal(Math.Max(0, holders.Count - 1), links.Length);

        HashSet<int> reached = partition.Owners[variable] < 0 ? [] : [partition.Owners[variable]];
        foreach (var link in links.SelectMany(_ => links).Where(link => reached.Contains(link.From) || reached.Contains(link.To)))
            reached.UnionWith([link.From, link.To]);
        Assert.Equal(holders.Order(), reached.Order());
    }

    private static (Sketch Sketch, int[][] Readers, int[][] Coupled) RandomModel(CoordinationKind kind, Random random)
    {
        var sketch = new Sketch(kind);
        int subsystems = random.Next(1, 12);
        // Variables come first, so that each one's node is its index.
        int[] shared = [.. Enumerable.Range(0, random.Next(1, 7)).Select(i => sketch.Variable($"y{i}"))];
        for (int j = 0; j < subsystems; j++)
            sketch.Subsystem($"S{j}", random.Next(-1, j));

        int[][] readers = [.. shared.Select(_ => Enumerable.Range(0, subsystems).Where(_ => random.Next(3) == 0).OrderBy(_ => random.Next()).ToArray())];
        foreach (int y in shared)
        {
            for (int i = 0; i < readers[y].Length; i++)
            {
                sketch.Constrain(readers[y][i], y);
                if (i > 0 && kind is CoordinationKind.Distributed or CoordinationKind.Hybrid && random.Next(2) == 0)
                    sketch.Link(readers[y][random.Next(i)], readers[y][i], y);
            }
        }

        int[][] coupled = [.. Enumerable.Range(0, random.Next(4)).Select(_ => Array.FindAll(shared, _ => random.Next(2) == 0))];
        foreach (int[] variables in coupled)
            sketch.Constrain(Sketch.Coupling, variables);
        return (sketch, readers, coupled);
    }
}
