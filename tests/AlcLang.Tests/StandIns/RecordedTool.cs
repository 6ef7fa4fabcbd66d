using System.Collections.Concurrent;
using AlcLang.Runtime;
using AlcLang.Runtime.Model;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.StandIns;

/// <summary>The extern <c>tool(a, b) -> (f)</c>, which keeps the inputs of every call.</summary>
internal sealed class RecordedTool(Func<double, double, double> function)
{
    public ConcurrentQueue<(double A, double B)> Calls { get; } = new();

    /// <summary>Fills the partials by a and by b; NaN withholds one.</summary>
    public Func<double, double, (double, double)> Partials { get; init; } = (_, _) => (double.NaN, double.NaN);

    public SolveResult Solve(string declarations, SolveOptions options = null)
    {
        var settings = new BindSettings { Analyses = new() { Delegates = new Dictionary<string, Delegate> { ["tool"] = Call } } };
        return Models.Define($"model M; extern tool(a, b) -> (f) = process(\"unused\");\n{declarations}").Bind(settings).Solve(options);
    }

    private double Call(double a, double b, double[,] partials)
    {
        Calls.Enqueue((a, b));
        (partials[0, 0], partials[0, 1]) = Partials(a, b);
        return function(a, b);
    }
}
