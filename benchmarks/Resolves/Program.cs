using System.Diagnostics;
using AlcLang;

// Times a thousand warm re-solves of Sellar in one process, each with a new bound on y1.

const int Solves = 1000;
string source = File.ReadAllText(args[0])
    .Replace("model Sellar;", "model Sellar; param floor = 3.16;", StringComparison.Ordinal)
    .Replace("y1 >= 3.16", "y1 >= floor", StringComparison.Ordinal);
var model = ModelCompiler.Compile(source);
var result = model.Solve();

long heap = GC.GetTotalMemory(forceFullCollection: true), rounds = 0;
var clock = Stopwatch.StartNew();
for (int solve = 1; solve <= Solves; solve++)
{
    result = model.Set("floor", 3.16 + 0.01 * (solve % 10)).Solve(new SolveOptions { Start = result });
    rounds += result.Counts.Rounds;
    if (result.Status != SolveStatus.Optimal)
        throw new InvalidOperationException(result.Message);
}

double seconds = clock.Elapsed.TotalSeconds, growth = (GC.GetTotalMemory(forceFullCollection: true) - heap) / 1024.0;
Console.WriteLine(FormattableString.Invariant($"{Solves} warm re-solves of Sellar: {seconds:F2} s, {(double)rounds / Solves:F1} rounds each, heap grown by {growth:F0} KB"));
