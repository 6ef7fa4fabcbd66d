using AlcLang.Tests.Support;

namespace AlcLang.Tests.Analyses;

public sealed class ExternJobsTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    // The differences of both subsystems, with two inputs each, are the most that can run at once.
    [Theory]
    [InlineData(1, 4, 1)]
    [InlineData(2, 1, 2)]
    [InlineData(3, 1, 3)]
    [InlineData(4, 1, 4)]
    [InlineData(null, 3, 3)]
    public void As_many_calls_run_at_once_as_are_allowed_and_no_more(int? jobs, int threads, int expected)
    {
        const int CallsAtStart = 3;
        object gate = new();
        int begun = 0, underWay = 0, most = 0;
        using var full = new ManualResetEventSlim();
        var team = new Team
        {
            DuringCall = () =>
            {
                int number;
                lock (gate)
                {
                    (number, most) = (++begun, Math.Max(most, ++underWay));
                    if (most >= expected)
                        full.Set();
                }

                // The first differences wait for one another, and then linger so that one too many would show.
                if (number > CallsAtStart && number <= CallsAtStart + expected && full.Wait(Patience))
                    Thread.Sleep(100);
                lock (gate)
                    underWay--;
            },
        };

        team.Solve(new() { ExternJobs = jobs, Threads = threads }).Optimal();

        Assert.Equal(expected, most);
    }

    [Theory]
    [InlineData(SolveMethod.Auto)]
    [InlineData(SolveMethod.Alternating)]
    [InlineData(SolveMethod.AllInOne)]
    public void The_result_does_not_depend_on_the_jobs(SolveMethod method)
    {
        var alone = new Team().Solve(new() { Method = method, ExternJobs = 1, Threads = 1 }).Optimal();

        foreach (int jobs in (int[])[2, 3, 64])
        {
            var result = new Team().Solve(new() { Method = method, ExternJobs = jobs });
            Assert.Equal(alone.Variables, result.Variables);
            Assert.Equal(alone.History, result.History);
            Assert.Equal(alone.Counts, result.Counts);
        }
    }

    [TheoryNeeding("python3")]
    [InlineData(1)]
    [InlineData(3)]
    public void The_command_line_starts_a_process_for_each_job(int jobs)
    {
        using var folder = new ScratchFolder();
        folder.Write("tool.py", """
            import json, os, sys, time
            open(f"{os.getpid()}.started", "w")
            for line in sys.stdin:
                time.sleep(0.3)
                print(json.dumps({"outputs": {"f": sum(json.loads(line)["inputs"].values())}}), flush=True)
            """);
        string model = folder.Write("m.alc", """
            model M;
            extern tool(a, b, c, d) -> (f) = process("python3", "tool.py");
            subsystem S { var x[1..4] in [1, 3]; minimize tool(x[1], x[2], x[3], x[4]).f; }
            """);

        Alcc.Run("solve", model, "--allow-extern", "--max-calls", "5", "--threads", "1", "--extern-jobs", $"{jobs}");

        Assert.Equal(jobs, Directory.GetFiles(folder.Root, "*.started").Length);
    }
}
