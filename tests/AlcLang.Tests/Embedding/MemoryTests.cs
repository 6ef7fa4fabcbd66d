using System.Runtime.CompilerServices;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Embedding;

/// <summary>These weigh the whole heap, so nothing else may run beside them.</summary>
[CollectionDefinition(nameof(MemoryTests), DisableParallelization = true)]
[Collection(nameof(MemoryTests))]
public class MemoryTests
{
    [Fact]
    public void A_thousand_warm_solves_hold_memory_flat()
    {
        // Each solve has a new bound on y1, which is active at the optimum. The last is Sellar's own.
        var model = Samples.Open(Samples.Sellar.Replace("model Sellar;", "model Sellar; param floor = 0;").Replace("y1 >= 3.16", "y1 >= floor"));
        var result = model.Set("floor", 3.16).Solve();
        long HeapAfter(int solves)
        {
            for (int left = solves - 1; left >= 0; left--)
            {
                result = model.Set("floor", 3.16 + 0.01 * (left % 10)).Solve(new() { Start = result });
                Assert.Equal(SolveStatus.Optimal, result.Status);
            }

            return GC.GetTotalMemory(forceFullCollection: true);
        }

        // A leak shows in every thousand. What else lives in the test process grows only now and then.
        long[] heaps = [HeapAfter(100), HeapAfter(1000), HeapAfter(1000), HeapAfter(1000)];
        long medianGrowth = heaps.Zip(heaps[1..], (before, after) => after - before).Order().ElementAt(1);

        // One result that stayed would weigh several thousand bytes.
        Assert.True(medianGrowth < 1000 * 200, $"The heap grew by {medianGrowth} bytes.");
        Assert.Equal(Samples.SellarOptimum, result.Objective, 1e-5);
    }

    [Fact]
    public void A_result_does_not_keep_its_start_alive()
    {
        using var folder = new ScratchFolder();
        var (first, second) = SolveTwice(Samples.Open(Samples.Sellar), folder["checkpoint"]);
        Samples.CollectUntil(() => !first.IsAlive);
        Assert.False(first.IsAlive);
        Assert.Equal(Samples.SellarOptimum, second.Objective, 1e-5);
    }

    [Fact]
    public void A_compiled_model_is_unloaded_once_nothing_refers_to_it()
    {
        var assembly = CompileAndSolve();
        Samples.CollectUntil(() => !assembly.IsAlive);
        Assert.False(assembly.IsAlive);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (WeakReference First, SolveResult Second) SolveTwice(AlcModel model, string checkpoint)
    {
        var first = model.Solve();
        return (new WeakReference(first), model.Solve(new() { Start = first, Checkpoint = checkpoint }));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference CompileAndSolve()
    {
        var model = ModelCompiler.Compile(Samples.Sellar);

        // Collections must not take the code from a model that is still in use.
        Samples.CollectUntil(() => false);
        Assert.Equal(Samples.SellarOptimum, model.Solve().Objective, 1e-5);
        return new WeakReference(model.Definition.GetType().Assembly);
    }
}
