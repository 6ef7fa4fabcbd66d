using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Solving;

public sealed class UnitsTests
{
    public static TheoryData<string> Classics => [.. Solves.Classics];

    [Theory]
    [MemberData(nameof(Classics))]
    public void A_classic_in_other_units_has_the_same_design(string name)
    {
        var model = Solves.Example(name);
        var plain = model.Solve().Optimal();
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            double Unit() => Math.Pow(10, seed < 2 ? 6 - (12 * seed) : (12 * random.NextDouble()) - 6);
            double[] units = [.. model.Variables.Select(_ => Unit())];
            double objectiveUnit = Unit();
            var restated = Restate(model, units, objectiveUnit, Unit).Solve().Optimal();

            Assert.Equal(plain.Objective, restated.Objective * objectiveUnit, 1e-5 * Math.Abs(plain.Objective));
            foreach (var (expected, actual, unit) in plain.Variables.Values.Zip(restated.Variables.Values, units))
                Assert.Equal(expected, actual * unit, (1e-4 * Math.Abs(expected)) + (name is "sellar" or "ring" or "figure-7" ? 1e-4 : 0));
        }
    }

    [Fact]
    public void A_small_constraint_is_not_met_merely_because_its_miss_is_small()
    {
        var result = Solves.Solve("shared area start 1e-5; subsystem A { constraint area == 2e-5; } subsystem B { minimize area; constraint area >= 2.1e-5; }");

        result.Ending(SolveStatus.Infeasible);
        Assert.Equal(1e-6, result.Conflicts[0].Gap, 2e-8);
    }

    [Fact]
    public void A_constraint_far_below_its_variables_scale_still_counts() => Assert.NotEqual(
        SolveStatus.Optimal,
        Solves.Solve("shared a in [0, 10] start 1; subsystem A { constraint a >= 2e-12; } subsystem B { var z; minimize (z - 1)^2; constraint a <= 1e-12; }").Status);

    [Fact]
    public void A_declared_scale_is_used()
    {
        var result = Solves.Solve("shared gap in [0, 10] start 1e-9 scale 1e-9; subsystem A { constraint gap >= 2e-12; } subsystem B { minimize 1e12 * gap; }");

        Assert.Equal(2, result.Optimal().Objective, 1e-5);
    }

    /// <summary>The same problem with each variable, each constraint and the objective counted in a unit of its own.</summary>
    private static BoundModel Restate(BoundModel model, double[] units, double objectiveUnit, Func<double> constraintUnit)
    {
        var restated = new BoundModel { Name = model.Name, Source = model.Source, Maximizes = model.Maximizes, Coordination = model.Coordination };
        var (from, to) = (model.Graph, restated.Graph);
        int[] nodes = new int[from.Count];
        for (int node = 0; node < from.Count; node++)
        {
            int[] operands = Array.ConvertAll(from.OperandsOf(node).ToArray(), operand => nodes[operand]);
            var numbers = from.NumbersOf(node);
            nodes[node] = from.KindOf(node) switch
            {
                NodeKind.Variable => to.AddSum([to.AddVariable(from.VariableOf(node))], [units[from.VariableOf(node)]], 0),
                NodeKind.Sum => to.AddSum(operands, numbers[..^1], numbers[^1]),
                _ => to.AddKernel(from.KernelOf(node), operands, numbers, from.LineOf(node)),
            };
        }

        restated.Variables.AddRange(model.Variables.Zip(units, (variable, unit) =>
            variable with { Node = nodes[variable.Node] - 1, Lower = variable.Lower / unit, Upper = variable.Upper / unit, Start = variable.Start / unit }));
        foreach (var row in model.Constraints)
        {
            double unit = constraintUnit();
            restated.Constraints.Add(row with { Node = to.AddSum([nodes[row.Node]], [1 / unit], 0), Lower = row.Lower / unit, Upper = row.Upper / unit });
        }

        restated.ObjectiveTerms.AddRange(model.ObjectiveTerms.Select(term => term with { Node = to.AddSum([nodes[term.Node]], [1 / objectiveUnit], 0) }));
        restated.Expressions.AddRange(model.Expressions.Select(let => let with { Node = nodes[let.Node] }));
        restated.Subsystems.AddRange(model.Subsystems);
        restated.Links.AddRange(model.Links);
        restated.Owners.AddRange(model.Owners);
        return restated;
    }
}
