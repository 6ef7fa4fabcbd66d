using AlcLang.Runtime.Analyses;

namespace AlcLang.Runtime.Model;

/// <summary>One call of an extern. It takes its arguments in order, arrays among them, and once finished gives its outputs.</summary>
public sealed class ExternCall : ArrayReceiver
{
    private readonly AnalysisKernel firstOutput;
    private readonly Dictionary<int, Elements<Quantity>> arrays = [];
    private int firstNode;

    internal ExternCall(ModelBuilder model, AnalysisKernel firstOutput)
        : base(model) => this.firstOutput = firstOutput;

    internal AnalysisDeclaration Declaration => firstOutput.Site.Analysis.Declaration;

    private protected override int[] Lengths => Port.Lengths;

    private ToolPort Port => Declaration.InputPorts[Arguments];

    /// <summary>Ends the arguments of the call, which is written on this line.</summary>
    public void Finish(int line)
    {
        var application = Model.Apply(firstOutput, line);
        foreach (var input in Inputs)
            application.Input(input);
        firstNode = application.Result().Node;
    }

    /// <summary>An output that is a number, by its place in the declaration.</summary>
    public Quantity Value(int output) => Output(Declaration.OutputPorts[output], 0);

    /// <summary>An output that is an array.</summary>
    public Elements<Quantity> Values(int output)
    {
        if (arrays.TryGetValue(output, out var array))
            return array;
        var declared = Declaration.OutputPorts[output];
        array = new Elements<Quantity>(Model, new IndexSet(declared.Name, declared.Rank));
        for (int element = 0; element < declared.Count; element++)
        {
            array.Indices.Add(declared.IndicesOf(element));
            array.Values.Add(Output(declared, element));
        }

        return arrays[output] = array;
    }

    internal Quantity Output(ToolPort output, int element) => new(firstNode + output.Offset + element);

    private protected override ModelException Misfit(string given, int at) => Model.Errors.WrongSize(Declaration.Name, Port.Declared, given, at);
}
