using AlcLang.Tests.Support;

namespace AlcLang.Tests.Cluster;

public sealed class LossTests : IDisposable
{
    private readonly ScratchFolder tools = new();

    public void Dispose() => tools.Dispose();

    [FactNeeding("redis-server")]
    public void A_cluster_in_Redis_outlives_the_worker_that_the_client_named()
    {
        string membership = Server.FreeAddress();
        using var redis = new Server("redis-server", "--bind", "127.0.0.1", "--port", membership.Split(':')[1], "--save", "", "--dir", tools.Root);
        redis.AwaitLine("Ready to accept");
        using var first = Server.Worker("--redis", membership, "--subsystem", "First");
        using var second = Server.Worker("--redis", membership, "--allow-extern", "--extern-folder", tools.Root);
        first.AwaitReady();
        second.AwaitReady();

        var result = new HeldSellar(tools.Root).SolveAndMidway(first.Kill, "--cluster", first.Address).Ending(0);

        Assert.Equal(HeldSellar.Optimum, result.Objective, 1e-5);
        Assert.Contains($"{first.Address} was lost", result.Error);
    }

    [FactNeeding("python3")]
    public void A_solve_that_loses_its_whole_cluster_says_so_and_keeps_its_checkpoint()
    {
        using var only = Server.Worker("--allow-extern", "--extern-folder", tools.Root);
        only.AwaitReady();
        var sellar = new HeldSellar(tools.Root);

        var result = sellar.SolveAndMidway(only.Kill, "--cluster", only.Address, "--checkpoint", sellar.Checkpoint).Ending(3);

        Assert.Equal("evaluation-error", result.Status);
        Assert.Contains(only.Address + " was lost", result.Out);
        sellar.AwaitSavedCalls();
        var resumed = sellar.Solve("--resume", sellar.Checkpoint).Ending(0);
        Assert.Equal(HeldSellar.Optimum, resumed.Objective, 1e-5);
        sellar.AssertSavedCallsWereNotRepeated();
    }

    [Fact]
    public void An_unreachable_cluster_is_an_error_that_leaves_the_checkpoint_alone()
    {
        string checkpoint = tools.Write("checkpoint", "earlier");

        var result = Alcc.Run("solve", Alcc.Example("sellar.alc"), "--cluster", Server.FreeAddress(), "--checkpoint", checkpoint).Ending(1);

        Assert.Contains("ALC0801", result.Error);
        Assert.Equal(("", "earlier"), (result.Out, File.ReadAllText(checkpoint)));
    }
}
