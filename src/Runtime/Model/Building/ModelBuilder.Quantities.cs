using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Model;

public sealed partial class ModelBuilder
{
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
        return new Quantity(first + output.Output);
    }

    private InputRange RangeOf(int node)
    {
        if (model.Graph.KindOf(node) != NodeKind.Variable)
            return InputRange.Unknown;
        var extent = model.Variables[model.Graph.VariableOf(node)].ToExtent();
        return new InputRange(extent.Lower, extent.Upper, extent.Guess);
    }
}
