using System.Diagnostics;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>Subproblems on the threads of this process. Each is built when it is first asked for.</summary>
internal sealed class LocalHost : ISubproblemHost
{
    // Below this much work, waking a thread costs more than it saves.
    private static readonly long WorthSharing = Stopwatch.Frequency / 5000;

    private readonly Formulation formulation;
    private readonly WarmStart? start;
    private readonly CancellationToken cancellation;
    private readonly LocalProblem?[] problems;
    private readonly ProgramFactory factory;
    private readonly WorkerTeam team;
    private readonly Action<int, int> answer;
    private (Request Request, int[] Blocks, Exchange Exchange) current;

    public LocalHost(Formulation formulation, WarmStart? start, int threads, CancellationToken cancellation)
    {
        (this.formulation, this.start, this.cancellation) = (formulation, start, cancellation);
        problems = new LocalProblem?[formulation.Blocks.Length];
        threads = Math.Clamp(threads, 1, Math.Max(1, problems.Length));
        factory = new ProgramFactory(formulation, threads);
        team = new WorkerTeam(threads);
        answer = Answer;
    }

    public void Run(Request request, int[] blocks, Exchange exchange)
    {
        if (request == Request.Report)
        {
            var values = new GraphValues(formulation.Model, exchange.Point);
            foreach (int block in blocks)
            {
                foreach (int let in formulation.ExpressionsOf(block))
                    exchange.Expressions[let] = values.Of(formulation.Model.Expressions[let].Node);
            }

            return;
        }

        current = (request, blocks, exchange);
        team.For(blocks.Length, answer, IsWorthSharing(blocks, exchange));
    }

    public void Dispose() => team.Dispose();

    private bool IsWorthSharing(int[] blocks, Exchange exchange)
    {
        if (blocks.Length > 64 || formulation.Model.HasAnalyses)
            return true;
        long ticks = 0;
        foreach (int block in blocks)
            ticks += exchange.Replies[block].Solves > 1 ? exchange.Replies[block].Ticks / exchange.Replies[block].Solves : formulation.Blocks[block].Variables.Length * WorthSharing / 100;
        return ticks > WorthSharing;
    }

    private void Answer(int position, int thread)
    {
        var (request, blocks, exchange) = current;
        int block = blocks[position];
        var problem = problems[block] ??= new LocalProblem(formulation, block, factory.Build(block, thread), start);
        long began = Stopwatch.GetTimestamp();
        problem.Answer(request, exchange, thread, cancellation);
        exchange.Replies[block].Ticks += Stopwatch.GetTimestamp() - began;
    }
}
