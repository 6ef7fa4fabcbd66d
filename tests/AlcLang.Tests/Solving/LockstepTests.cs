using AlcLang.Runtime;
using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Solving;

/// <summary>One attempt in lockstep, with nothing before or after it.</summary>
public sealed class LockstepTests
{
    // Problem 71 of Hock and Schittkowski (1981), with a constraint for each subsystem.
    private const string Shared = """
        model M;
        shared x[1..4] in [1, 5] start 3;
        subsystem A { minimize x[1] * x[4] * (x[1] + x[2] + x[3]) + x[3]; }
        subsystem B { constraint x[1] * x[2] * x[3] * x[4] >= 25; }
        subsystem C { constraint sum(x[i]^2 for i in 1..4) == 40; }
        """;

    [Theory]
    [InlineData("")]
    [InlineData("coordination distributed;")]
    public void Shared_variables_reach_the_published_optimum(string coordination) =>
        Assert.Equal(17.0140173, Optimum(Shared + coordination), 1e-5);

    [Fact]
    public void Coupling_functions_read_what_subsystems_compute()
    {
        // The product of the two is at least 4, so their sum is least at 2 each.
        const string Model = """
            model M;
            subsystem S[k in 1..2] { var x in [0.1, 9] start 3 * k; let e = x^2; minimize e; }
            coupling { constraint S[1].e * S[2].e >= 4; }
            """;

        Assert.Equal(4, Optimum(Model), 1e-5);
    }

    [Fact]
    public void A_restoration_frees_steps_that_bounds_have_jammed()
    {
        // Wächter and Biegler (2000): from here, no step that meets the linearized constraints reaches the feasible set.
        const string Model = """
            model M;
            shared x start -2;
            subsystem A { var s in [0, inf] start 3; minimize x; constraint x^2 - s == 1; }
            subsystem B { var t in [0, inf] start 1; constraint x - t == 0.5; }
            """;

        Assert.Equal(1, Optimum(Model), 1e-5);
    }

    [Theory]
    [InlineData("subsystem A { minimize x^2 + (x - 1)^4; } subsystem B { minimize 1 - 2 * x - 2 * (x - 1)^2; }")]
    [InlineData("subsystem A { var y start 1; minimize (y - 1)^4 - (y - 1)^2; constraint x >= -9; } subsystem B { minimize (x - 1)^2; }")]
    public void A_start_at_a_maximum_or_a_saddle_is_left(string subsystems)
    {
        // Either way the objective is d^4 - d^2 in some distance d from the start.
        Assert.Equal(-0.25, Optimum("model M; shared x start 1; " + subsystems), 1e-5);
    }

    [Fact]
    public void Constraints_that_conflict_stall_it_soon()
    {
        var (conclusion, rounds) = Attempt("model M; shared x; subsystem A { minimize x^2; constraint x >= 2; } subsystem B { constraint x <= 1; }");

        Assert.Equal(SolveStatus.Stalled, conclusion.Verdict.Status);
        Assert.InRange(rounds, 1, 100);
    }

    private static double Optimum(string text)
    {
        var (conclusion, _) = Attempt(text);
        Assert.Equal(SolveStatus.Optimal, conclusion.Verdict.Status);
        return conclusion.Certificate.Objective;
    }

    private static (Conclusion Conclusion, int Rounds) Attempt(string text)
    {
        var model = Models.Bind(text);
        var formulation = new Formulation(model, Partitioner.Partition(model), FormulationKind.Targets);
        using var rounds = new Rounds(formulation, limit: 1000, CancellationToken.None);
        rounds.Connect(formulation, new LocalHost(formulation, start: null, threads: 1, CancellationToken.None));
        var attempt = new Attempt(rounds, new SolveOptions(), start: null, endOuterIteration: _ => { }) { IsInLockstep = true };
        return (attempt.Conclude(attempt.Run(saved: null, onResumed: _ => { })), rounds.Count);
    }
}
