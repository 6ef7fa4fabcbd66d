using AlcLang.Runtime.Analyses;
using static AlcLang.Tests.Analyses.Externs;

namespace AlcLang.Tests.Analyses;

public class CallTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static double[] ByArray(double[] inputs) => [inputs[0] - inputs[1], inputs[0] / inputs[1]];

    public static (double, double) InTurn(double x, double y) => (x - y, x / y);

    public static (double Ratio, double Difference) ByName(double b, double a) => (a / b, a - b);

    public static Dictionary<string, double> ByDictionary(IReadOnlyDictionary<string, double> inputs) =>
        new() { ["ratio"] = inputs["a"] / inputs["b"], ["difference"] = inputs["a"] - inputs["b"] };

    public static double TooFew(double a, double b) => a - b;

    public static double[] TooMany(double a, double b) => [a, b, a];

    [Theory]
    [InlineData(nameof(ByArray))]
    [InlineData(nameof(InTurn))]
    [InlineData(nameof(ByName))]
    [InlineData(nameof(ByDictionary))]
    public void Each_natural_signature_is_accepted(string method) => Assert.Equal([4, 3], Dotnet(method).Call([6, 2], 0).Outputs);

    [Theory]
    [InlineData(nameof(TooFew), "AlcLang.Tests.dll", "ALC0607")]
    [InlineData(nameof(TooMany), "AlcLang.Tests.dll", "ALC0607")]
    [InlineData("Absent", "AlcLang.Tests.dll", "ALC0606")]
    [InlineData(nameof(InTurn), "Absent.dll", "ALC0606")]
    [InlineData(nameof(InTurn), "AlcLang.Tests.deps.json", "ALC0606")]
    public void A_method_that_does_not_fit_is_a_located_error(string method, string file, string code) =>
        Assert.StartsWith($"wing.alc(2,8): error {code}", Assert.Throws<AnalysisException>(() => Dotnet(method, file).Call([6, 2], 0)).Message);

    [Fact]
    public void Nothing_runs_without_permission()
    {
        using var set = new AnalysisSet(Source);
        var analysis = set.Declare(Declaration(arguments: ["python3", "tool.py"]));

        var refusal = Assert.Throws<ModelException>(set.RequireAllowed);
        Assert.StartsWith("wing.alc(2,8): error ALC0601", refusal.Message);
        Assert.Contains("--allow-extern", refusal.Message);
        Assert.Throws<ModelException>(() => analysis.Outputs[0].Value([1, 2], []));
        Assert.Equal(0, set.Meter.Calls);
    }

    [Fact]
    public void A_delegate_for_no_extern_is_refused()
    {
        using var set = new AnalysisSet(Source, new() { Delegates = new Dictionary<string, Delegate> { ["tol"] = TooFew } });

        Assert.Equal("ALC0609", Assert.Throws<ModelException>(set.RequireAllowed).Diagnostics[0].Code);
    }

    [Fact]
    public void A_failure_is_NaN_with_a_reason_and_is_not_tried_again()
    {
        var (set, analysis) = Bound((Func<double, double, double>)((a, b) => throw new InvalidOperationException("mesh failed")));

        var reply = analysis.Call([1.5, 0], subsystem: 7);

        Assert.Equal((double.NaN, "InvalidOperationException: mesh failed"), (reply.Outputs.Single(), reply.Error));
        Assert.Equal(double.NaN, analysis.Outputs[0].Value([1.5, 0], []));
        Assert.Equal(double.NaN, analysis.Outputs[0].Value([double.NaN, 0], []));
        Assert.Equal((1, 1, 0), (set.Meter.Calls, set.Meter.CallsBy(7), set.Meter.CallsBy(0)));
    }

    [Fact]
    public async Task Different_calls_run_at_once_and_equal_calls_run_once()
    {
        using var both = new Barrier(2);
        var (set, analysis) = Bound((double a, double b) => both.SignalAndWait(Patience) ? a + b : double.NaN);

        double[] sums = await Task.WhenAll(Enumerable.Range(0, 6).Select(caller => Task.Factory.StartNew(
            () => analysis.Call([caller % 2, 10], caller).Outputs[0], default, TaskCreationOptions.LongRunning, TaskScheduler.Default)));

        Assert.Equal([10, 11, 10, 11, 10, 11], sums);
        Assert.Equal(2, set.Meter.Calls);
    }

    [Fact]
    public void Calls_in_turn_share_a_thread_that_ends_with_the_solve()
    {
        var threads = new HashSet<Thread>();
        var (set, analysis) = Bound((double a, double b) => threads.Add(Thread.CurrentThread) ? a : b);
        for (int call = 0; call < 10; call++)
            analysis.Call([call, 0], 0);
        set.Dispose();

        Assert.True(Assert.Single(threads).Join(Patience));
    }

    [Fact]
    public void Records_of_one_run_spare_the_next_its_calls()
    {
        var (paying, first) = Bound((double a, double b) => a * b);
        var announced = new List<AnalysisRecord>();
        paying.Recorded += announced.Add;
        var expected = first.Outputs[0].Derivatives(2, 3);

        var (resumed, second) = Bound((double a, double b) => double.NaN);
        Assert.All(paying.Records, record => Assert.True(resumed.Preload(record)));

        Assert.Equal(expected.Gradient, second.Outputs[0].Derivatives(2, 3).Gradient);
        Assert.Equal((paying.Meter.Calls, 0L), ((long)announced.Count, resumed.Meter.Calls));
        Assert.False(resumed.Preload(announced[0] with { Inputs = [1] }));
    }

    [Fact]
    public void Cancelling_ends_a_wait_and_keeps_known_answers()
    {
        using var cancellation = new CancellationTokenSource();
        var release = new TaskCompletionSource();
        var (set, analysis) = Bound((double a, double b) =>
        {
            if (a > 1)
            {
                cancellation.Cancel();
                release.Task.Wait(Patience);
            }

            return a + b;
        });
        set.Cancellation = cancellation.Token;
        analysis.Call([1, 2], 0);

        Assert.ThrowsAny<OperationCanceledException>(() => analysis.Call([2, 2], 0));
        Assert.Equal([3], analysis.Call([1, 2], 0).Outputs);
        release.SetResult();
    }

    private static Analysis Dotnet(string method, string file = "AlcLang.Tests.dll") =>
        new AnalysisSet(Source, new() { Allowed = true, Folder = AppContext.BaseDirectory })
            .Declare(Declaration("a b", "difference ratio", AnalysisKind.Dotnet, file, $"{typeof(CallTests).FullName}.{method}"));
}
