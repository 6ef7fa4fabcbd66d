using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Model;

public sealed partial class ModelBuilder
{
    // A value may pass through a let and a function on its way to a tool. A longer chain is a recurrence, and costs too much to follow.
    private const int MostConversions = 4;

    private readonly Stack<Terms> spareSums = [];
    private readonly KernelCall call;
    private CallTable? calls;

    /// <summary>Begins a sum.</summary>
    public Terms Sum() => spareSums.TryPop(out var sum) ? sum : new Terms(this);

    /// <summary>Begins an application of a kernel, written on this line of the source.</summary>
    public KernelCall Apply(Kernel kernel, int line) => call.Begin(kernel, line);

    /// <summary>The product of two quantities.</summary>
    public Quantity Multiply(Quantity left, Quantity right, int line)
    {
        if (!left.IsConstant && !right.IsConstant)
            return Apply(ProductKernel.Instance, line).Input(left).Input(right).Result();
        var product = Sum();
        product.Add(left.IsConstant ? left.Value : right.Value, left.IsConstant ? right : left);
        return product.Total();
    }

    internal void Recycle(Terms sum) => spareSums.Push(sum);

    internal int NodeOf(Quantity quantity) => quantity.IsConstant ? AddSum([], [], quantity.Value).Node : quantity.Node;

    internal Quantity AddSum(ReadOnlySpan<int> terms, ReadOnlySpan<double> coefficients, double constant)
    {
        CountTerms(2);
        return new Quantity(model.Graph.AddSum(terms, coefficients, constant));
    }

    internal Quantity AddKernel(Kernel kernel, ReadOnlySpan<int> inputs, ReadOnlySpan<double> constants, int line)
    {
        CountTerms(1 + inputs.Length + constants.Length);
        return new Quantity(model.Graph.AddKernel(kernel, inputs, constants, line));
    }

    /// <summary>One output of a tool at these inputs. All its outputs there are one node.</summary>
    internal Quantity AddCall(AnalysisKernel output, int[] inputs, int[] constantInputs, int line)
    {
        calls ??= new CallTable(model.Graph);
        int first = calls.Find(output.Site.Analysis, subsystem, inputs, depth =>
        {
            var ranges = inputs.Select((node, input) => constantInputs.Contains(input) ? InputRange.Constant : RangeOf(node));
            var site = new CallSite(output.Site.Analysis, [.. ranges], depth);
            CountTerms(site.Outputs.Length + inputs.Length);
            return model.Graph.AddOutputs(site.Outputs, inputs, line);
        });
        model.Calls.Add(first);
        return new Quantity(first + output.Output);
    }

    /// <summary>A variable keeps its bounds in another unit, so that a tool is called alike whichever the model uses.</summary>
    private InputRange RangeOf(int node)
    {
        var graph = model.Graph;
        double factor = 1, shift = 0;
        for (int step = 0; step < MostConversions && graph.KindOf(node) == NodeKind.Sum; step++)
        {
            if (graph.NumbersOf(node) is [var coefficient, var constant])
                (node, factor, shift) = (graph.OperandsOf(node)[0], factor * coefficient, shift + factor * constant);
        }

        if (graph.KindOf(node) != NodeKind.Variable || !double.IsNormal(factor) || !double.IsFinite(shift))
            return InputRange.Unknown;
        var variable = model.Variables[graph.VariableOf(node)];
        var (one, other) = (factor * variable.Lower + shift, factor * variable.Upper + shift);
        var converted = variable with
        {
            Lower = Math.Min(one, other),
            Upper = Math.Max(one, other),
            Start = factor * variable.Start + shift,
            Scale = Math.Abs(factor) * variable.Scale,
        };
        var extent = converted.ToExtent();
        return new InputRange(extent.Lower, extent.Upper, extent.Guess) { Choice = variable.Choices is null ? null : graph.VariableOf(node) };
    }
}
