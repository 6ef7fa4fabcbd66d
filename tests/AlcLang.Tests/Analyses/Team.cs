using System.Collections.Concurrent;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Model;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Analyses;

/// <summary>Two subsystems and a coupling function with a tool each, as delegates that keep their calls.</summary>
internal sealed class Team
{
    /// <summary>
    /// Each cosh is 1 at A.x = y = -B.x. The rest, (y - 1)^2 + (y - 5)^2, falls until the cap stops y at 2.
    /// </summary>
    public const double Optimum = 3 + 1 + 9;

    public const string Text = """
        model Team;
        extern left(x, y) -> (f, g) = process("python3", "team.py", "left");
        extern right(x, y) -> (f) = process("python3", "team.py", "right");
        extern joint(x, y) -> (f) = process("python3", "team.py", "joint");
        shared y start 0.5;
        subsystem A {
          var x start 1;
          let cost = left(x, y).f;
          minimize cost;
          constraint cap: left(x, y).g <= 10;
        }
        subsystem B { var x start 0.25; minimize right(x, y).f; }
        coupling { minimize joint(A.x, B.x).f; }
        """;

    /// <summary>The same tools as a program, which logs each call before it answers.</summary>
    public const string Script = """
        import json, math, sys
        for line in sys.stdin:
            with open("calls", "a") as log:
                log.write(sys.argv[1] + line)
            x, y = json.loads(line)["inputs"].values()
            outputs = {
                "left": {"f": math.cosh(x - y) + (y - 1) ** 2, "g": y ** 3 + y},
                "right": {"f": math.cosh(x + y) + (y - 5) ** 2},
                "joint": {"f": math.cosh(x + y)},
            }
            print(json.dumps({"outputs": outputs[sys.argv[1]]}), flush=True)
        """;

    public ConcurrentQueue<(string Tool, double X, double Y)> Calls { get; } = new();

    /// <summary>Runs within each call.</summary>
    public Action DuringCall { get; init; } = () => { };

    public AnalysisSettings Settings => new()
    {
        Delegates = new Dictionary<string, Delegate>
        {
            ["left"] = (double x, double y) => (Note("left", x, y, Left(x, y)), Load(y)),
            ["right"] = (double x, double y) => Note("right", x, y, Right(x, y)),
            ["joint"] = (double x, double y) => Note("joint", x, y, Joint(x, y)),
        },
    };

    public static double Left(double x, double y) => Math.Cosh(x - y) + Math.Pow(y - 1, 2);

    public static double Right(double x, double y) => Math.Cosh(x + y) + Math.Pow(y - 5, 2);

    public static double Joint(double a, double b) => Math.Cosh(a + b);

    public static double Load(double y) => y * y * y + y;

    public BoundModel Bind() => Models.Define(Text).Bind(new BindSettings { Analyses = Settings });

    public SolveResult Solve(SolveOptions options = null)
    {
        var model = Bind();
        using var analyses = model.Analyses;
        return model.Solve(options);
    }

    private double Note(string tool, double x, double y, double value)
    {
        Calls.Enqueue((tool, x, y));
        DuringCall();
        return value;
    }
}
