using AlcLang.Tests.Examples;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Embedding;

public class TypedClassTests
{
    private const string Everything = """
        model Frame;
        table loads = csv("loads.csv");
        extern aero(span, area) -> (lift, drag) = process("python3", "aero.py");
        param max_load = 10;
        param length[1..2] = [1, 1.5];
        shared y[1..2, 1..3];
        let corner = y[2, 3];
        subsystem Beam[k in 1..2] {
          param density = 2700;
          var d;
          let stress = max_load / d;
          constraint stress: stress <= 5;
        }
        subsystem Wing { var t[1..4]; constraint thin[i in 1..4]: t[i] <= 1; }
        coupling { constraint budget: Beam[1].d + Beam[2].d <= corner; }
        """;

    [Fact]
    public Task The_class_has_a_member_for_each_name()
    {
        using var project = new UserProject(("models/frame.alc", Everything));
        return Verifier.Verify(project.Models.Sources[0].Text);
    }

    [Fact]
    public void Sellar_is_solved_by_its_names()
    {
        using var project = new UserProject(("sellar.alc", Samples.Sellar));
        AssertNear([Samples.SellarOptimum, 0, 1.9776, 3.16, 1, Samples.SellarOptimum], project.Run("""
            var result = new Sellar().Solve();
            var again = new App.Sellar().SolveAsync(new SolveOptions { Start = result }).Result;
            return [result.Objective, result.First.X, result.Z1, result.Y1, result.First.Least.Active ? 1 : 0, again.Objective];
            """));
    }

    [Fact]
    public void Params_and_externs_are_properties()
    {
        using var project = new UserProject(("mean.alc", Samples.Mean), ("outside.alc", Samples.Outside));
        AssertNear([4, 10, 3, 96, 10, 0.5, 1.5, -1], project.Run("""
            var mean = new Mean { N = 2, Target = [2, 10], PartWeight = 3 };
            var result = mean.Solve();
            var outside = new Outside { Probe = (a, b) => ((a - 1) * (a - 1) + (b - 2) * (b - 2), a + b) };
            double first = outside.Solve().A;
            outside.ProbeWithPartials = (a, b, partials) =>
            {
                (partials[0, 0], partials[0, 1], partials[1, 0], partials[1, 1]) = (2 * (a - 1), 2 * (b - 2), 1, 1);
                return ((a - 1) * (a - 1) + (b - 2) * (b - 2), a + b);
            };
            var second = outside.Solve();
            return [mean.Shift, mean.Target[1], mean.PartWeight!.Value, result.Objective, result.Part[2].X, first, second.B, second.Cap.Cap.Multiplier];
            """));
    }

    [Fact]
    public void Arrays_go_by_the_models_indices_also_in_a_result_from_a_file()
    {
        using var project = new UserProject(("grid.alc", """
            model Grid;
            shared y[i in -1..2, j in 1..3 if i != j];
            let twice[i in 1..2] = 2 * y[i, 3];
            subsystem Row[i in -1..2] {
              var t[0..i];
              minimize sum((y[i, j] - 10 * i - j)^2 for j in 1..3 if i != j) + sum((t[j] - j)^2 for j in 0..i);
              constraint cap[j in 0..i]: t[j] <= 1.5;
            }
            """));
        AssertNear([23, -9, 46, 10, 0, 1.5, -1, 0, 2.5, 1], project.Run($$"""
            string path = @"{{project["result.json"]}}";
            new Grid().Solve().Save(path);
            var result = new Grid.Result(SolveResult.FromFile(path));
            bool isRefused = false;
            try { _ = result.Y[2, 2]; } catch (KeyNotFoundException error) { isRefused = error.Message.Contains("y[2,2]"); }
            return [result.Y[2, 3], result.Y[-1, 1], result.Twice[2], result.Y.Count, result.Y.Has(1, 1) ? 1 : 0, result.Row[2].T[2],
                result.Row[2].Cap[2].Multiplier, result.Row.Indices.First()[0], result.Row[2].T.Sum(), isRefused ? 1 : 0];
            """));
    }

    [Fact]
    public void A_name_keeps_its_member_when_the_library_gains_one_like_it()
    {
        using var project = new UserProject(("wing.alc", """
            model Wing;
            param sweep = 3;
            shared units; shared Bounds; shared warnings;
            subsystem Search { minimize (units - sweep)^2 + (Bounds - 1)^2 + warnings^2; }
            """));
        AssertNear([3, 3, 1, 0, 0, 5], project.Run("""
            var model = new Wing();
            var result = model.Solve();
            var sweep = model.Sweep([new SweepAxis("sweep", [5])]);
            return [model.Sweep, result.Units, result.Bounds, result.Warnings, ((SolveResult)result).Units.Count, sweep.Points[0].Variables["units"]];
            """));
    }

    [Fact]
    public void Names_never_collide()
    {
        using var project = new UserProject(("names.alc", """
            model Result;
            param result = 1; param name = 2; param Name = 3; param Solve = 4; param class = 5; param Class = 6; param _ = 7; param _1 = 8;
            param X = 9; param getX = 10; param get_X = 11; param max_load = 12; param maxLoad = 13; param MaxLoad = 14; param λ = 15;
            extern f(partials, int, Int) -> (item2, rest, x, X, toString) = process("none");
            shared objective; shared Status; shared scope; shared Scope; shared clone; shared equalityContract;
            subsystem Result {
              var x; var X; var resultResult; var getType;
              let gap = x - X;
              minimize (x - 1)^2 + (X - 2)^2 + (objective - 3)^2 + (Status - 4)^2 + (scope - 5)^2 + (Scope - 6)^2
                + clone^2 + equalityContract^2 + resultResult^2 + getType^2;
              constraint gap: gap <= 9;
            }
            subsystem Constraint { constraint room: objective <= 10; }
            subsystem System { var global; minimize global^2; }
            """));
        AssertNear([1, 2, 3, 4, 5, 11, 14, 1, 2, 3, 4, 5, 6, -1, 10, 7, 0], project.Run("""
            var model = new Result { F = (a, b, c) => (0, 0, 0, 0, 0) };
            var result = model.Solve();
            return [model.result, model.name, model.Name_, model.Solve_, model.@class, model.GetX_, model.MaxLoad,
                result.Result.x, result.Result.X, result.objective, result.Status_, result.Scope_, result.Scope,
                result.Result.Gap, result.Result.GapConstraint.Slack, result.Constraint.Room.Slack, result.Objective];
            """));
    }

    [Theory]
    [InlineData("App", "Math", "App.MathModel")]
    [InlineData("App", "System", "SystemModel")]
    [InlineData("App", "Diagnostic", "DiagnosticModel")]
    [InlineData("App", "Solve", "Solve")]
    [InlineData("App", "Kernel", "Kernel")]
    [InlineData("App", "namespace", "Namespace")]
    [InlineData("App", "App", "App.App")]
    [InlineData("", "wing_box", "WingBox")]
    [InlineData("3d-tools.event", "Flügel", "_3d_tools.@event.Flügel")]
    public void Any_model_has_a_class_in_any_project(string rootNamespace, string model, string type)
    {
        using var project = new UserProject(("it's R&D.alc", Trivial(model, 2))) { RootNamespace = rootNamespace };
        AssertNear([2], project.Run($"return [Math.Abs(new {type}().Solve().S.X)];"));
    }

    [Fact]
    public void Models_of_one_name_are_named_by_their_paths()
    {
        using var project = new UserProject(
            ("beam.alc", Trivial("Beam", 1)), ("old one/beam.alc", Trivial("Beam", 2)), ("old-one/beam.alc", Trivial("Beam", 3)), ("new/beam.alc", Trivial("Girder", 4)));
        AssertNear([1, 2, 3, 4], project.Run("return [new Beam().Solve().S.X, new OldOneBeam().Solve().S.X, new OldOneBeam_().Solve().S.X, new Girder().Solve().S.X];"));
    }

    [Fact]
    public void Every_example_compiles_cleanly()
    {
        var examples = Directory.GetFiles(Path.Combine(Models.Root, "examples"), "*.alc")
            .Where(path => Path.GetFileName(path) != ExampleTests.ModelWithKinks);
        using var project = new UserProject([.. examples.Select(path => (Path.GetFileName(path), File.ReadAllText(path)))]);
        AssertNear([2994.355, 50000], project.Run("return [Math.Round(new SpeedReducer().Solve(new() { Tolerance = 1e-8 }).Objective, 3), new Cantilever().Load];"));
    }

    private static string Trivial(string name, int optimum) => $"model {name}; subsystem S {{ var x; minimize cosh(x - {optimum}); }}";

    private static void AssertNear(double[] expected, double[] actual) => Assert.Equal(expected, actual, (left, right) => Math.Abs(left - right) <= 2e-4);
}
