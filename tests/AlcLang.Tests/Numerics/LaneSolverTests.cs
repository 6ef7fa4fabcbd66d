using AlcLang.Runtime.Numerics.Families;
using AlcLang.Runtime.Numerics.InteriorPoint;
using static AlcLang.Tests.Numerics.Programs;

namespace AlcLang.Tests.Numerics;

public sealed class LaneSolverTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(30)]
    public void Each_lane_has_the_solution_and_stiffness_of_its_own_program(int count)
    {
        // The least norm with a soft sum of t, and the first two entries held equal, has all entries t / (count + softness).
        string statements = $"""
            var v[1..{count}];
            minimize sum(v[i]^2 for i in 1..{count}) / 2;
            constraint sum(v[i] for i in 1..{count}) == 0;
            constraint v[1] == v[2];
            """;
        var programs = Enumerable.Range(0, LaneSolver.Width).Select(_ => Prepare(statements)).ToArray();
        var lanes = LanesFor(programs[0].Program, ports: 1);
        foreach (var (lane, (solver, program)) in programs.Index())
        {
            Soften(program, 0, softness: lane + 0.5, target: lane + 1);
            Load(lanes, lane, solver, program);
        }

        var store = Solve(lanes, programs[0].Program);

        foreach (var (lane, (_, program)) in programs.Index())
        {
            double[] stiffness = new double[1];
            Assert.True(lanes.HasSolved(lane));
            store.Read(program, lane);
            lanes.ReadSensitivities(lane, stiffness, new double[1]);
            Assert.All(Variables(program), value => Assert.Equal((lane + 1) / (count + lane + 0.5), value, 1e-10));
            Assert.Equal(1 / (count + lane + 0.5), stiffness[0], 1e-10);
        }
    }

    [Fact]
    public void The_drift_is_the_derivative_of_the_multiplier_by_the_barrier_parameter()
    {
        // Stationarity is x - mu / x + mu / (9 - x) + lambda = 0, and the row is x - 3 = 2 lambda. At mu = 0, x is 1.
        var (solver, program) = Prepare("var x in [0, 9] start 2; minimize x^2 / 2; constraint x == 0;");
        var lanes = LanesFor(program, ports: 1);
        Soften(program, 0, softness: 2, target: 3);
        Load(lanes, 0, solver, program);
        double[] drift = new double[1];

        Solve(lanes, program);
        lanes.ReadSensitivities(0, new double[1], drift);

        Assert.Equal((1 - (1.0 / 8)) / 3, drift[0], 1e-7);
    }

    [Fact]
    public void Hock_Schittkowski_71_has_its_published_optimum()
    {
        var (solver, program) = Prepare(HockSchittkowski71, scaled: true);
        var lanes = LanesFor(program, ports: 0);
        Load(lanes, 0, solver, program);

        Solve(lanes, program);

        Assert.True(lanes.HasSolved(0));
        Assert.Equal(17.0140173, lanes.SolutionOf(0).Merit, 1e-6);
    }

    [Theory]
    [InlineData("var x start 0; var y start 0; minimize x^2 - y^2 + y^4 / 2;")]
    [InlineData("var x; var y; minimize x^2 + y^2; constraint x + y <= 1; constraint x + y >= 3;")]
    [InlineData("var x; var y; minimize -x - y; constraint x - 2 * y == 1;")]
    public void A_saddle_a_conflict_and_a_ray_are_left_to_the_full_solver(string statements)
    {
        var (solver, program) = Prepare(statements);
        var lanes = LanesFor(program, ports: 0);
        Load(lanes, 0, solver, program);

        Solve(lanes, program);

        Assert.False(lanes.HasSolved(0));
    }

    [Fact]
    public void A_stored_program_resumes_for_a_new_target_and_reverts_to_what_was_kept()
    {
        // With softness 1 and no estimate, x is half its target.
        var (solver, program) = Prepare("var x in [-9, 9] start 2; minimize x^2 / 2; constraint x == 0;");
        var lanes = LanesFor(program, ports: 1);
        Soften(program, 0, softness: 1, target: 2);
        Load(lanes, 0, solver, program);
        var store = Solve(lanes, program);
        store.Keep();

        lanes.Load(store);
        lanes.Admit(0, program.Numbers);
        lanes.Pose(0, port: 0, new SoftRow(Softness: 1, Estimate: 0, Target: 6));
        lanes.Resume(Tight);
        lanes.Solve(Tight, store);

        store.Read(program, 0);
        Assert.Equal(3, Variables(program)[0], 1e-8);
        store.Revert();
        store.Read(program, 0);
        Assert.Equal(1, Variables(program)[0], 1e-8);
    }

    private static LaneSolver LanesFor(NonlinearProgram program, int ports) => new(CondensedPattern.Of(program.Structure), ports);

    private static void Load(LaneSolver lanes, int lane, InteriorPointSolver solver, NonlinearProgram program)
    {
        solver.Functions.Evaluate(program, program.Primal);
        solver.Begin(program, Tight);
        lanes.Admit(lane, program.Numbers);
        lanes.Replace(lane, program);
    }

    private static LaneStore Solve(LaneSolver lanes, NonlinearProgram program)
    {
        var store = new LaneStore(program.Structure);
        for (int lane = 0; lane < LaneSolver.Width; lane++)
            store.Write(program, lane);
        lanes.Solve(Tight, store);
        return store;
    }
}
