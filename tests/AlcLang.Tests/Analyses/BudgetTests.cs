using AlcLang.Tests.Support;

namespace AlcLang.Tests.Analyses;

public sealed class BudgetTests
{
    [Theory]
    [InlineData(SolveMethod.Auto, 1)]
    [InlineData(SolveMethod.Auto, 4)]
    [InlineData(SolveMethod.AllInOne, 4)]
    [InlineData(SolveMethod.Alternating, 1)]
    public void No_budget_is_overspent_and_what_is_reported_is_real(SolveMethod method, int jobs)
    {
        var options = new SolveOptions { Method = method, ExternJobs = jobs };
        long needed = new Team().Solve(options).Optimal().Counts.ExternCalls;

        for (long budget = 0; budget < needed; budget++)
        {
            var team = new Team();
            var result = team.Solve(options with { MaxCalls = budget }).Ending(SolveStatus.Limit);

            Assert.InRange(result.Counts.ExternCalls, 0, budget);
            Assert.Equal(team.Calls.Count, result.Counts.ExternCalls);
            Assert.Contains("--max-calls", result.Message);

            // A design takes a call of each of the three tools.
            Assert.Equal(budget >= 3, result.Message.Contains("best design"));
            if (budget < 3)
                Assert.Equal(double.NaN, result.Objective);
            else
                AssertIsReal(result, team);
        }

        Assert.Equal(Team.Optimum, new Team().Solve(options with { MaxCalls = needed }).Optimal().Objective, 1e-4);
    }

    [TheoryNeeding("python3")]
    [InlineData(0)]
    [InlineData(7)]
    public void The_command_line_takes_a_budget(int budget)
    {
        string model = Alcc.Example("analyses/sellar-process.alc");

        var run = Alcc.Run("solve", model, "--allow-extern", "--json", "--max-calls", $"{budget}").Ending(3);

        Assert.Equal(("limit", budget), (run.Status, run.ExternCalls));
    }

    private static void AssertIsReal(SolveResult result, Team team)
    {
        var (a, b, y) = (result.Variables["A.x"], result.Variables["B.x"], result.Variables["y"]);
        Assert.All([("left", a, y), ("right", b, y), ("joint", a, b)], call => Assert.Contains(call, team.Calls));
        Assert.Equal(Team.Left(a, y), result.Expressions["A.cost"]);
        Assert.Equal(Team.Left(a, y) + Team.Right(b, y) + Team.Joint(a, b), result.Objective, 1e-12);
        Assert.Equal(Math.Max(0, 10 - Team.Load(y)), result.Constraints["A.cap"].Slack, 1e-12);
        Assert.Equal(Math.Max(0, Team.Load(y) - 10), result.Constraints["A.cap"].Violation, 1e-12);
    }
}
