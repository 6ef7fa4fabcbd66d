using System.Runtime.InteropServices;
using AlcLang.Runtime.Analyses;

namespace AlcLang.Runtime.Model;

/// <summary>One application of a kernel, as its arguments are gathered. It must end before the next begins.</summary>
public sealed class KernelCall
{
    private readonly ModelBuilder model;
    private readonly List<Quantity> inputs = [];
    private readonly List<double> constants = [];
    private readonly List<int> nodes = [];
    private readonly List<double> values = [];
    private Kernel kernel = ProductKernel.Instance;
    private int line;

    internal KernelCall(ModelBuilder model) => this.model = model;

    /// <summary>Gives the next input.</summary>
    public KernelCall Input(Quantity input)
    {
        inputs.Add(input);
        return this;
    }

    /// <summary>Gives the next constant.</summary>
    public KernelCall With(double constant)
    {
        constants.Add(constant);
        return this;
    }

    /// <summary>Ends the application.</summary>
    public Quantity Result()
    {
        values.Clear();
        for (int i = 0; i < inputs.Count && inputs[i].IsConstant; i++)
            values.Add(inputs[i].Value);
        if (values.Count == inputs.Count && !kernel.IsAnalysis)
            return new Quantity(kernel.Value(CollectionsMarshal.AsSpan(values), CollectionsMarshal.AsSpan(constants)));

        nodes.Clear();
        foreach (var input in inputs)
            nodes.Add(model.NodeOf(input));
        return kernel is AnalysisKernel output
            ? model.AddCall(output, [.. nodes], ConstantInputs(), line)
            : model.AddKernel(kernel, CollectionsMarshal.AsSpan(nodes), CollectionsMarshal.AsSpan(constants), line);
    }

    internal KernelCall Begin(Kernel applied, int sourceLine)
    {
        (kernel, line) = (applied, sourceLine);
        inputs.Clear();
        constants.Clear();
        return this;
    }

    private int[] ConstantInputs() => [.. Enumerable.Range(0, inputs.Count).Where(input => inputs[input].IsConstant)];
}
