using AlcLang.Runtime.Threading;

namespace AlcLang.Tests.Solving;

public sealed class WorkerTeamTests
{
    [Theory]
    [InlineData(0, 4)]
    [InlineData(3, 4)]
    [InlineData(1001, 2)]
    [InlineData(1001, 4)]
    public void Each_index_is_taken_once(int length, int most)
    {
        using var team = new WorkerTeam(threads: 4);
        int[] visits = new int[length];

        team.For(length, (index, _) => Interlocked.Increment(ref visits[index]), most);

        Assert.Equal(Enumerable.Repeat(1, length), visits);
    }

    [Fact]
    public void The_lowest_failure_is_thrown_though_a_higher_one_comes_first()
    {
        using var team = new WorkerTeam(threads: 2);
        using var hasFailed = new ManualResetEventSlim();

        var thrown = Assert.Throws<InvalidOperationException>(() => team.For(1000, Work, most: 2));

        Assert.Equal("400", thrown.Message);

        void Work(int index, int thread)
        {
            if (index == 0)
                hasFailed.Wait();
            if (index is not (400 or 500))
                return;
            hasFailed.Set();
            throw new InvalidOperationException($"{index}");
        }
    }
}
