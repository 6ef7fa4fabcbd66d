using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Analyses.StandIns;
using AlcLang.Runtime.Numerics.Functions;
using static System.FormattableString;

namespace AlcLang.Runtime.Model;

/// <summary>What <see cref="DerivativeCheck"/> found.</summary>
/// <param name="Compared">The derivatives that were compared with differences.</param>
/// <param name="Skipped">Those that could not be: not finite at the start, or behind an analysis that may not run.</param>
/// <param name="Findings">An error for each kernel and line where they disagree.</param>
internal sealed record DerivativeReport(long Compared, long Skipped, IReadOnlyList<Diagnostic> Findings);

/// <summary>Compares first and second derivatives with differences at the start point. It runs analyses only if they are allowed.</summary>
internal sealed class DerivativeCheck
{
    private const double Tolerance = 1e-6;
    private const double Rounding = 1e-14;

    private static readonly double[] RelativeSteps = [1e-4, 1e-5, 1e-6, 1e-7];

    private readonly BoundModel model;
    private readonly Dictionary<(Kernel Kernel, int Line), Diagnostic[]> findings = [];
    private readonly HashSet<CallSite> checkedSites = [];
    private long compared;
    private long skipped;

    private DerivativeCheck(BoundModel model) => this.model = model;

    public static DerivativeReport Run(BoundModel model)
    {
        var check = new DerivativeCheck(model);
        var graph = model.Graph;
        bool runsAnalyses = model.Analyses.Analyses.All(analysis => analysis.IsAllowed);
        double[] values = ValuesAt(model, [.. model.Variables.Select(variable => variable.Start)], runsAnalyses);
        for (int node = 0; node < graph.Count; node++)
        {
            if (graph.KindOf(node) != NodeKind.Kernel)
                continue;
            double[] inputs = Gather(values, graph.OperandsOf(node));
            var faults = !double.IsFinite(values[node]) ? check.Skip(inputs.Length)
                : graph.KernelOf(node) is AnalysisKernel analysis ? check.CheckAnalysis(analysis.Site, inputs)
                : check.CheckKernel(node, inputs);
            if (faults.Length > 0)
                check.findings.TryAdd((graph.KernelOf(node), graph.LineOf(node)), faults);
        }

        return new DerivativeReport(check.compared, check.skipped, [.. check.findings.Values.SelectMany(faults => faults)]);
    }

    /// <summary>The value of every node, found in the plainest way and so independently of the solver.</summary>
    public static double[] ValuesAt(BoundModel model, double[] point, bool runsAnalyses = false) =>
        ValuesAt(model, point, (_, output, inputs) => runsAnalyses ? output.Value(inputs, []) : double.NaN);

    /// <summary>The same, where the caller gives the value of each node that is the output of a tool.</summary>
    public static double[] ValuesAt(BoundModel model, double[] point, Func<int, AnalysisKernel, double[], double> call)
    {
        var graph = model.Graph;
        double[] values = new double[graph.Count];
        for (int node = 0; node < graph.Count; node++)
        {
            double[] operands = Gather(values, graph.OperandsOf(node));
            var numbers = graph.NumbersOf(node);
            if (graph.KindOf(node) == NodeKind.Variable)
                values[node] = point[graph.VariableOf(node)];
            else if (graph.KindOf(node) == NodeKind.Sum)
                values[node] = numbers[^1] + operands.Zip(numbers.ToArray(), (term, coefficient) => coefficient * term).Sum();
            else
                values[node] = graph.KernelOf(node) is AnalysisKernel output ? call(node, output, operands) : graph.KernelOf(node).Value(operands, numbers);
        }

        return values;
    }

    private static double[] Gather(double[] values, ReadOnlySpan<int> nodes) => Array.ConvertAll(nodes.ToArray(), node => values[node]);

    private Diagnostic[] Skip(int count)
    {
        skipped += count;
        return [];
    }

    /// <summary>All outputs of a call are checked with the first that has a value.</summary>
    private Diagnostic[] CheckAnalysis(CallSite site, double[] inputs)
    {
        if (!checkedSites.Add(site) || site.Analysis.Call(inputs, CallSite.Nobody).Partials is null)
            return [];
        var comparisons = new SlopeCheck(site, inputs).Compare().ToList();
        compared += comparisons.Count;
        return [.. comparisons.OfType<Diagnostic>()];
    }

    private Diagnostic[] CheckKernel(int node, double[] inputs)
    {
        var kernel = model.Graph.KernelOf(node);
        double[] constants = [.. model.Graph.NumbersOf(node)], entries = new double[kernel.HessianPattern.Length / 2], gradient = new double[inputs.Length];
        kernel.Differentiate(inputs, constants, gradient, entries);

        // Entries outside the pattern are zero, and are checked too.
        double[,] hessian = new double[inputs.Length, inputs.Length];
        for (int entry = 0; entry < entries.Length; entry++)
        {
            var (row, column) = (kernel.HessianPattern[2 * entry], kernel.HessianPattern[2 * entry + 1]);
            hessian[row, column] = hessian[column, row] = entries[entry];
        }

        for (int along = 0; along < inputs.Length; along++)
        {
            if (Contradiction(gradient[along], inputs, along, point => kernel.Value(point, constants)) is { } first)
                return [Finding(node, "first", gradient[along], first, inputs)];
            for (int of = 0; of <= along; of++)
            {
                if (Contradiction(hessian[along, of], inputs, along, point => Slope(point, of)) is { } second)
                    return [Finding(node, "second", hessian[along, of], second, inputs)];
            }
        }

        return [];

        double Slope(double[] point, int input)
        {
            double[] slopes = new double[point.Length];
            kernel.Differentiate(point, constants, slopes, entries);
            return slopes[input];
        }
    }

    /// <summary>A difference quotient, if the analytic value lies outside its error at every step that gives one.</summary>
    private double? Contradiction(double analytic, double[] inputs, int along, Func<double[], double> function)
    {
        double? quotient = null;
        double here = function(inputs), size = inputs[along] == 0 ? 1 : Math.Abs(inputs[along]);
        foreach (double step in RelativeSteps.Select(relative => relative * size))
        {
            double ahead = At(step), behind = At(-step), central = (ahead - behind) / (2 * step);

            // The bend covers a kink at this point, and the wider quotient the error of truncation.
            double bend = Math.Abs(ahead - 2 * here + behind) / step, truncation = Math.Abs((At(2 * step) - At(-2 * step)) / (4 * step) - central);
            double error = Tolerance * Math.Abs(central) + bend + 2 * truncation + Rounding * Math.Max(Math.Abs(ahead), Math.Abs(behind)) / step;
            if (!double.IsFinite(error + analytic))
                continue;
            if (Math.Abs(analytic - central) <= error)
            {
                compared++;
                return null;
            }

            quotient ??= central;
        }

        (compared, skipped) = quotient is null ? (compared, skipped + 1) : (compared + 1, skipped);
        return quotient;

        double At(double shift)
        {
            double[] point = [.. inputs];
            point[along] += shift;
            return function(point);
        }
    }

    private Diagnostic Finding(int node, string order, double analytic, double quotient, double[] inputs) => new(
        331, model.Source, new SourceLocation(model.Graph.LineOf(node), 1, 0),
        Invariant($"a {order} derivative on this line is {analytic:G8}, but differences give {quotient:G8}, at the inputs {string.Join(", ", inputs.Select(input => Invariant($"{input:G8}")))}"),
        "if the expression loses its digits to cancellation there, rewrite it or start elsewhere; otherwise report this as a fault of AlcLang");
}
