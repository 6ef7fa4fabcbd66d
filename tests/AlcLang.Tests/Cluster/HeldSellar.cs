using System.Globalization;
using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Cluster;

/// <summary>Sellar's problem with a tool that logs its calls, and waits midway for as long as the test holds it.</summary>
internal sealed class HeldSellar
{
    /// <summary>From Sellar, Batill and Renaud (1996).</summary>
    public const double Optimum = 3.18339;

    // Past the first trial, and well short of the dozen or more that a solve takes.
    private const int CallsBeforeHold = 6;

    private const string Tool = """
        import json, math, os, sys, time
        os.chdir(os.path.dirname(os.path.abspath(__file__)))
        for line in sys.stdin:
            if os.path.exists("hold") and os.path.exists("calls") and len(open("calls").readlines()) >= int(sys.argv[1]):
                with open("new", "w") as file:
                    file.write(str(os.getpid()))
                os.replace("new", "held")
                while os.path.exists("hold"):
                    time.sleep(0.05)
            with open("calls", "a") as file:
                file.write(line)
            x = json.loads(line)["inputs"]
            y2 = math.sqrt(max(x["y1"], 0)) + x["z1"] + x["z2"]
            print(json.dumps({"outputs": {"y2": float("%.*g" % (int(sys.argv[2]), y2))}}), flush=True)
        """;

    private readonly string folder;
    private int saved;

    /// <param name="tools">The folder that the workers run externs from.</param>
    /// <param name="isHeld">Whether the tool waits midway.</param>
    /// <param name="digits">How many digits it prints.</param>
    public HeldSellar(string tools, bool isHeld = true, int digits = 17)
    {
        string name = Guid.NewGuid().ToString("N");
        folder = Directory.CreateDirectory(Path.Combine(tools, name)).FullName;
        Model = Path.Combine(tools, name + ".alc");
        File.WriteAllText(In("tool.py"), Tool);

        // The problem has a second local minimum, at a negative z1.
        File.WriteAllText(Model, File.ReadAllText(Alcc.Example("analyses/sellar-process.alc"))
            .Replace("z1 in [-10, 10]", "z1 in [0, 10]")
            .Replace("\"discipline.py\"", FormattableString.Invariant($"\"{name}/tool.py\", \"{CallsBeforeHold}\", \"{digits}\"")));
        if (isHeld)
            File.WriteAllText(In("hold"), "");
    }

    public string Model { get; }

    public string Checkpoint => In("checkpoint");

    /// <summary>The inputs of each call that a tool has answered.</summary>
    public string[] Calls => File.ReadAllLines(In("calls"));

    public string[] Arguments(params string[] options) =>
        ["solve", Model, "--allow-extern", "--json", "--quiet", "--extern-jobs", "1", .. options];

    public Alcc Solve(params string[] options) => Alcc.Run(Arguments(options));

    /// <summary>Solves, and does something while the tool waits. The tool goes on afterwards.</summary>
    public Alcc SolveAndMidway(Action action, params string[] options)
    {
        var solve = Task.Run(() => Solve(options));
        Server.Await(() => File.Exists(In("held")) || solve.IsCompleted, () => "The tool was never held.");
        Assert.True(!solve.IsCompleted, solve.IsCompleted ? solve.Result.ToString() : "");
        action();
        Release();
        Assert.True(solve.Wait(Server.Deadline));
        return solve.Result;
    }

    /// <summary>Waits until the tool is held, and returns its process id.</summary>
    public int AwaitHold()
    {
        Server.Await(() => File.Exists(In("held")), () => "The tool was never held.");
        return int.Parse(File.ReadAllText(In("held")), CultureInfo.InvariantCulture);
    }

    /// <summary>Waits until the checkpoint holds some of the tool's calls, and notes how many.</summary>
    public void AwaitSavedCalls() => Server.Await(() => (saved = CheckpointFile.Read(Checkpoint).Records.Count) > 0, () => "No call reached the checkpoint.");

    public void AssertSavedCallsWereNotRepeated() => Assert.Empty(Calls[..saved].Intersect(Calls[saved..]));

    public void Release() => File.Delete(In("hold"));

    private string In(string name) => Path.Combine(folder, name);
}
