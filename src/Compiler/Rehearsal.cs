using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Compiler;

/// <summary>Roslyn's first use costs about half a second. A spare core pays that on a tiny model, while a long one is parsed and checked.</summary>
internal static class Rehearsal
{
    // A shorter text reaches Roslyn before a rehearsal would be far ahead.
    private const int FewestCharacters = 50_000;

    private const string Text = """
        model Rehearsal;
        param n = 2;
        subsystem S {
          var x[1..n] in [0, 1];
          minimize sum(sin(x[i])^2 for i in 1..n);
          constraint x[1] * x[2] <= 1;
        }
        """;

    private static bool hasBegun;

    /// <summary>Call it before checking a text whose assembly will be wanted. Nothing waits for it.</summary>
    public static void BeginFor(SourceText source)
    {
        bool isWorthIt = source.Text.Length >= FewestCharacters && Environment.ProcessorCount > 1;
        if (isWorthIt && !Interlocked.Exchange(ref hasBegun, true))
            Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public static byte[] Run() => Compilation.Of(new SourceText("rehearsal.alc", Text)).EmitAssembly();
}
