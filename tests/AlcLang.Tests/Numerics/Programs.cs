using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Numerics;

/// <summary>Single programs for the tests of solvers.</summary>
internal static class Programs
{
    public const string HockSchittkowski71 = """
        var x1 in [1, 5] start 1; var x2 in [1, 5] start 5; var x3 in [1, 5] start 5; var x4 in [1, 5] start 1;
        minimize x1 * x4 * (x1 + x2 + x3) + x3;
        constraint x1 * x2 * x3 * x4 >= 25;
        constraint x1^2 + x2^2 + x3^2 + x4^2 == 40;
        """;

    public static readonly SolverGoal Tight = new(Barrier: 1e-10, Tolerance: 1e-7, CancellationToken.None);

    /// <summary>Makes a program whose rows are the constraints. Unless it is scaled, every scale is 1.</summary>
    public static (InteriorPointSolver Solver, NonlinearProgram Program) Prepare(string statements, bool scaled = false)
    {
        var model = Models.Bind($"model M; subsystem S {{ {statements} }}");
        var builder = new TapeBuilder(model.Graph, fixedValue: null);
        model.Variables.ForEach(variable => builder.Variable(variable.Node));
        int objective = builder.Import([.. model.ObjectiveTerms.Select(term => new Term(term.Node, 1))]);
        var (tape, numbers) = builder.Finish(objective, [.. model.Constraints.Select(row => builder.Import(row.Node))]);

        bool[] equalities = [.. model.Constraints.Select(row => row.IsEquality)];
        var program = new NonlinearProgram(new ProgramStructure(tape, equalities, [], threads: 1), numbers);
        var solver = program.Structure.SolverFor(0);

        double scale = scaled ? double.NaN : 1;
        Extent[] variables = [.. model.Variables.Select(variable => variable.ToExtent() with { Scale = scale })];
        Extent[] rows = [.. model.Constraints.Select(row => row.ToExtent() with { Scale = scale })];
        double[] scales = Array.ConvertAll(variables, _ => scaled ? 0.0 : 1);
        var surveyor = new Surveyor(solver.Functions.Evaluator, numbers, variables, rows, objective);
        if (scaled)
            surveyor.Survey(scales);
        surveyor.Prepare(program, scales);
        return (solver, program);
    }

    public static void Soften(NonlinearProgram program, int row, double softness, double target)
    {
        program.Softness[row] = softness;
        program.Pin(row, target);
    }

    public static double[] Variables(NonlinearProgram program) =>
        [.. Enumerable.Range(0, program.Variables).Select(k => program.Primal[k] * program.Scale[k])];
}
