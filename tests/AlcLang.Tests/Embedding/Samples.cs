using AlcLang.Tests.Support;

namespace AlcLang.Tests.Embedding;

/// <summary>Models whose optima are known in closed form or from a publication.</summary>
internal static class Samples
{
    public const double SellarOptimum = 3.18339;

    /// <summary>The optimum is y = the mean of the targets, and x[k] = y + shift.</summary>
    public const string Mean = """
        model Mean;
        param n = 3;
        param shift = 2 * n;
        param target[k in 1..n] = k;
        shared y;
        subsystem Part[k in 1..n] {
          param weight = 1;
          var x;
          minimize weight * (y - target[k])^2 + (x - y - shift)^2;
        }
        """;

    /// <summary>With gap(a, b) = (a - 1)^2 + (b - 2)^2 and total = a + b, the optimum is 0.5 at (0.5, 1.5).</summary>
    public const string Outside = """
        model Outside;
        extern probe(a, b) -> (gap, total) = process("no-such-program");
        shared a in [-5, 5];
        shared b in [-5, 5];
        subsystem Near { minimize probe(a, b).gap; }
        subsystem Cap { constraint cap: probe(a, b).total <= 2; }
        """;

    public static string Sellar => File.ReadAllText(Path.Combine(Models.Root, "examples", "sellar.alc"));

    public static AlcModel Open(string text) => new(Models.Define(text), "model.alc");

    public static void CollectUntil(Func<bool> isDone)
    {
        // An assembly takes several collections to go.
        for (int attempt = 0; attempt < 20 && !isDone(); attempt++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }
    }
}
