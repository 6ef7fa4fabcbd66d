using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using static AlcLang.CoordinationKind;

namespace AlcLang.Tests.Decomposition;

public sealed class PartitionerTests
{
    [Fact]
    public void Figure_7_has_its_four_links_and_its_owners()
    {
        var sketch = Figure7();

        Assert.Equal(["y1: S2 -- S3", "y1: S2 -- S4", "y2: S1 -- S2", "y3: S1 -- S3"], sketch.Links());
        Assert.Equal([3, 0, 2], sketch.Partition().Owners[..3]);
        Assert.Equal(-1, sketch.Partition().Master);
    }

    [Fact]
    public void Centralized_it_has_the_seven_links_of_equation_12() => Assert.Equal(
        ["y1: master -- S2", "y1: master -- S3", "y1: master -- S4", "y2: master -- S1", "y2: master -- S2", "y3: master -- S1", "y3: master -- S3"],
        Figure7().Links(Centralized));

    [Fact]
    public void Its_dependence_table_follows_the_selection_matrices_of_section_3_4()
    {
        var sketch = Figure7();
        var table = DependenceTable.Original(sketch.Model, sketch.Partition());

        Assert.Equal(["y1", "y2", "y3", "S1", "S2", "S3", "S4"], table.Columns.Select(column => column.Name));
        Assert.Equal(
            ["coupling ###....", "S1 .###...", "S2 ##..#..", "S3 #.#..#.", "S4 #.....#"],
            table.Rows.Select((name, row) => $"{name} {string.Concat(table.Columns.Select((_, column) => table[row, column] ? '#' : '.'))}"));
    }

    [Fact]
    public void The_cycle_of_figure_6_is_listed()
    {
        var (sketch, y) = AllReadOne(Distributed, 3);
        sketch.Link(0, 1, y);
        sketch.Link(1, 2, y);
        sketch.Link(0, 2, y);

        Assert.Equal("the links of 'y' close a cycle: S1 -- S2 -- S3 -- S1", sketch.Refusal().Message);
        Assert.Equal(sketch.Model.Links[2].Location, sketch.Refusal().Location);
    }

    [Fact]
    public void Linking_everything_may_repeat_a_named_link()
    {
        var (sketch, y) = AllReadOne(Distributed, 2);
        sketch.Link(1, 0);
        sketch.Link(0, 1, y);

        Assert.Equal(["y: S1 -- S2"], sketch.Links());
    }

    [Theory]
    [InlineData(Distributed, 0, 2, true, "ALC0402")]
    [InlineData(Distributed, 0, 2, false, "ALC0403")]
    [InlineData(Distributed, Sketch.Master, 1, true, "ALC0406")]
    [InlineData(Atc, 1, Sketch.Master, false, "ALC0406")]
    [InlineData(Centralized, 0, 1, true, "ALC0407")]
    [InlineData(Atc, 1, 2, true, "ALC0408")]
    [InlineData(Hybrid, 1, 1, true, "ALC0409")]
    public void A_link_that_cannot_be_is_refused(CoordinationKind kind, int from, int to, bool named, string code)
    {
        var (sketch, y) = AllReadOne(kind, 2);
        sketch.Subsystem("Idle", parent: 0);
        sketch.Link(from, to, named ? [y] : []);

        Assert.Equal(code, sketch.Refusal().Code);
    }

    [Theory]
    [InlineData(2, "ALC0404")]
    [InlineData(1, "ALC0405")]
    [InlineData(Sketch.Master, "ALC0406")]
    public void An_owner_that_cannot_be_is_refused(int owner, string code)
    {
        var (sketch, y) = AllReadOne(Distributed, 2);
        sketch.Subsystem("Idle");
        sketch.Owner(y, 0);
        sketch.Owner(y, owner);

        Assert.Equal(code, sketch.Refusal().Code);
    }

    [Fact]
    public void Hybrid_uses_the_master_only_for_what_is_still_apart()
    {
        var (sketch, y) = AllReadOne(Hybrid, 3);
        sketch.Link(1, 2, y);
        Assert.Equal(["y: S2 -- S3", "y: master -- S1", "y: master -- S2"], sketch.Links());

        sketch.Link(0, 1, y);
        Assert.Equal(-1, sketch.Partition().Master);
    }

    [Fact]
    public void Under_atc_the_path_holds_targets_and_nothing_above_it_does()
    {
        var sketch = new Sketch(Atc);
        int y = sketch.Variable("y"), plane = sketch.Subsystem("Plane"), wing = sketch.Subsystem("Wing", plane), box = sketch.Subsystem("Box", wing);
        sketch.Constrain(sketch.Subsystem("Spar", box), y);
        sketch.Constrain(sketch.Subsystem("Flap", wing), y);

        Assert.Equal(["y: Wing -- Box", "y: Box -- Spar", "y: Wing -- Flap"], sketch.Links());

        sketch.Constrain(sketch.Subsystem("Airport"), y);
        Assert.Equal(["y: Plane -- Wing", "y: Wing -- Box", "y: Box -- Spar", "y: Wing -- Flap", "y: Plane -- Airport"], sketch.Links());
    }

    [Fact]
    public void An_element_with_one_reader_is_local_and_a_reported_let_makes_no_copy()
    {
        var (sketch, y) = AllReadOne(Centralized, 1);
        sketch.Variable("unread");
        sketch.Let(sketch.Subsystem("Watcher"), sketch.Sum(y));
        var partition = sketch.Partition();

        Assert.Equal([[0], []], partition.Subproblems.Select(subproblem => subproblem.Locals));
        Assert.Equal([0, -1], partition.Owners);
        Assert.Empty(partition.Links);
    }

    [Fact]
    public void A_subsystem_evaluates_its_own_let_for_the_coupling_functions()
    {
        var sketch = new Sketch();
        int y = sketch.Variable("y"), beam = sketch.Subsystem("Beam"), sag = sketch.Let(beam, sketch.Product(y, sketch.Variable("d", beam)));
        sketch.Constrain(Sketch.Coupling, sketch.Let(Sketch.Coupling, sag));
        var partition = sketch.Partition();

        Assert.Equal(beam, partition.SubsystemOfNode(sag));
        Assert.Equal([0, 1], Assert.Single(partition.Subproblems).Locals);
    }

    [Fact]
    public void A_let_that_only_renames_something_shared_is_not_the_subsystems()
    {
        var sketch = new Sketch();
        int y = sketch.Variable("y"), top = sketch.Let(BoundModel.NoSubsystem, sketch.Sum(sketch.Variable("z"))), beam = sketch.Subsystem("Beam");
        sketch.Constrain(Sketch.Coupling, sketch.Let(beam, y), sketch.Let(beam, top));

        Assert.Equal([0, 1], sketch.Partition().Subproblems[sketch.Partition().Master].Locals);
        Assert.Equal([0, 1], Assert.Single(sketch.Partition(Distributed).Subproblems).Locals);
    }

    [Fact]
    public void Only_terms_that_mix_subsystems_keep_them_out_of_one_stage()
    {
        var sketch = new Sketch();
        int[] x = [.. Enumerable.Range(0, 4).Select(j => sketch.Variable("x", sketch.Subsystem($"S{j}")))];
        sketch.Minimize(Sketch.Coupling, x[0], sketch.Sum(x[1], sketch.Product(x[2], x[3])));
        Assert.Equal([[0, 1, 2], [3]], sketch.Partition().Stages.Value);

        sketch.Constrain(Sketch.Coupling, x[0], x[1]);
        Assert.Equal([[0, 2], [1, 3]], sketch.Partition().Stages.Value);
    }

    [Fact]
    public void A_hundred_thousand_holders_form_a_shallow_tree_and_one_constraint_over_them_as_many_stages()
    {
        const int n = 100_000;
        var (sketch, _) = AllReadOne(Centralized, n);
        Assert.Equal([1, n], sketch.Partition().Stages.Value.Select(stage => stage.Length));

        var depths = new int[n];
        foreach (var link in sketch.Partition(Distributed).Links)
            depths[link.To] = depths[link.From] + 1;
        Assert.Equal((int)Math.Log2(n), depths.Max());

        sketch.Constrain(Sketch.Coupling, [.. Enumerable.Range(0, n).Select(j => sketch.Variable("x", j))]);
        Assert.Equal(n + 1, sketch.Partition().Stages.Value.Length);
    }

    [Fact]
    public void A_hundred_thousand_constraints_on_one_total_are_staged_together()
    {
        // Walking the total once for each would take 10^10 steps.
        const int n = 100_000;
        var sketch = new Sketch();
        int[] x = [.. Enumerable.Range(0, n).Select(j => sketch.Variable("x", sketch.Subsystem($"S{j}")))];
        int total = sketch.Let(Sketch.Coupling, sketch.Sum(x));
        foreach (int share in x)
            sketch.Constrain(Sketch.Coupling, share, total);
        Assert.Equal(n, sketch.Partition().Stages.Value.Length);
    }

    private static (Sketch Sketch, int Y) AllReadOne(CoordinationKind kind, int subsystems)
    {
        var sketch = new Sketch(kind);
        int y = sketch.Variable("y");
        for (int j = 1; j <= subsystems; j++)
            sketch.Constrain(sketch.Subsystem($"S{j}"), y);
        return (sketch, y);
    }

    private static Sketch Figure7()
    {
        var sketch = new Sketch(Distributed);
        int y1 = sketch.Variable("y1"), y2 = sketch.Variable("y2"), y3 = sketch.Variable("y3");
        int s1 = sketch.Subsystem("S1"), s2 = sketch.Subsystem("S2"), s3 = sketch.Subsystem("S3"), s4 = sketch.Subsystem("S4");
        sketch.Minimize(s1, y2, y3);
        sketch.Minimize(s2, y1, y2);
        sketch.Minimize(s3, y1, y3);
        sketch.Minimize(s4, y1);
        sketch.Minimize(Sketch.Coupling, y1, y2, y3);
        sketch.Link(s1, s2, y2);
        sketch.Link(s1, s3, y3);
        sketch.Link(s2, s3, y1);
        sketch.Link(s2, s4);
        sketch.Owner(y1, s4);
        sketch.Owner(y2, s1);
        sketch.Owner(y3, s3);
        return sketch;
    }
}
