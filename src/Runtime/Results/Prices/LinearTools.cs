using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Analyses.StandIns;

namespace AlcLang.Runtime.Results.Prices;

/// <summary>
/// The tools to first order about the optimum. A slope is paid for when a param first moves its input, and then serves
/// every param and every output. Only one thread may use it.
/// </summary>
internal sealed class LinearTools(Optimum optimum, ToolCalls calls)
{
    private readonly Dictionary<(AnalysisKernel Output, int Input), double?> slopes = [];
    private readonly Dictionary<(Analysis Tool, int Output), PrintedDigits> digits = [];

    /// <summary>An output that is this node of the optimum's graph, at inputs nearby.</summary>
    /// <exception cref="LeftOutException">A slope that it needs cannot be had.</exception>
    public double ValueOf(int node, double[] inputs)
    {
        var graph = optimum.Model.Graph;
        var operands = graph.OperandsOf(node);
        double value = optimum.Values[node];
        for (int input = 0; input < inputs.Length; input++)
        {
            double move = inputs[input] - optimum.Values[operands[input]];
            if (move != 0)
                value += double.IsFinite(move) ? move * SlopeOf((AnalysisKernel)graph.KernelOf(node), input) : double.NaN;
        }

        return value;
    }

    private double SlopeOf(AnalysisKernel kernel, int input)
    {
        if (!slopes.TryGetValue((kernel, input), out double? slope))
            slopes.Add((kernel, input), slope = Measure(kernel, input));
        return slope ?? throw LeftOutException.RoughTool(kernel.Site.Analysis.Declaration.Name);
    }

    private double? Measure(AnalysisKernel kernel, int input)
    {
        if (optimum.Calls.GetValueOrDefault(kernel.Site) is not var (_, centre, reply))
            return null;
        if (reply.Partial(kernel.Output, input) is var given && !double.IsNaN(given))
            return given;

        double output = reply.Outputs[kernel.Output];
        return new SlopeSearch
        {
            Value = centre[input],
            ChangesAt = values => Array.ConvertAll(
                calls.Call(kernel.Site, values.Select(Moved)), answer => answer.Outputs[kernel.Output] - output),
            Rounding = RoundingOf(kernel, output),
            Magnitude = Math.Abs(output),
            Steps = SlopeSteps.ForTools,
        }.Find();

        double[] Moved(double value) => [.. centre[..input], value, .. centre[(input + 1)..]];
    }

    private double RoundingOf(AnalysisKernel kernel, double output)
    {
        if (!digits.TryGetValue((kernel.Site.Analysis, kernel.Output), out var printed))
        {
            digits.Add((kernel.Site.Analysis, kernel.Output), printed = new PrintedDigits());
            foreach (var record in kernel.Site.Analysis.Records)
                printed.Observe(record.Reply.Outputs[kernel.Output]);
        }

        return Math.Max(printed.QuantumAt(output) / 2, Lagrangian.RoundingShare * Math.Abs(output));
    }
}
