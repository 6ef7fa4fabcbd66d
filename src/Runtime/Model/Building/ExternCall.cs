using AlcLang.Runtime.Analyses;
using static System.FormattableString;

namespace AlcLang.Runtime.Model;

/// <summary>One call of an extern. It takes its arguments in order, arrays among them, and once finished gives its outputs.</summary>
public sealed class ExternCall
{
    private readonly ModelBuilder model;
    private readonly AnalysisKernel firstOutput;
    private readonly List<Quantity> inputs = [];
    private readonly Dictionary<int, Elements<Quantity>> arrays = [];

    // How many items each open list has so far.
    private readonly Stack<int> lists = [];
    private int port;
    private int firstNode;

    internal ExternCall(ModelBuilder model, AnalysisKernel firstOutput) => (this.model, this.firstOutput) = (model, firstOutput);

    internal AnalysisDeclaration Declaration => firstOutput.Site.Analysis.Declaration;

    private ToolPort Port => Declaration.InputPorts[port];

    /// <summary>Gives a number as the next argument, or as the next item of the open list.</summary>
    public void Input(Quantity value)
    {
        model.CountTerms(1);
        inputs.Add(value);
        Advance();
    }

    /// <summary>Gives a whole array of quantities, which is named at this offset of the source.</summary>
    public void Input(Elements<Quantity> array, int at) => Input(array.Indices, array.Values, at);

    /// <summary>Gives a whole array of constants.</summary>
    public void Input(Elements<double> array, int at) => Input(array.Indices, array.Values.Select(value => new Quantity(value)), at);

    /// <summary>Opens a list: an array made in place, or one row of it.</summary>
    public void BeginList() => lists.Push(0);

    /// <summary>Closes the list, which is written at this offset of the source.</summary>
    public void EndList(int at)
    {
        int count = lists.Pop();
        if (count != Port.Lengths[lists.Count])
            throw Misfit(Invariant($"a list of {count} where {Port.Lengths[lists.Count]} are needed"), at);
        Advance();
    }

    /// <summary>Ends the arguments of the call, which is written on this line.</summary>
    public void Finish(int line)
    {
        var application = model.Apply(firstOutput, line);
        foreach (var input in inputs)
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
        array = new Elements<Quantity>(model, new IndexSet(declared.Name, declared.Rank));
        for (int element = 0; element < declared.Count; element++)
        {
            array.Indices.Add(declared.IndicesOf(element));
            array.Values.Add(Output(declared, element));
        }

        return arrays[output] = array;
    }

    internal Quantity Output(ToolPort output, int element) => new(firstNode + output.Offset + element);

    private void Input(IndexSet indices, IEnumerable<Quantity> values, int at)
    {
        int[] lengths = Port.Lengths[lists.Count..];
        bool fits = lengths.Length == 1
            ? indices.Count == lengths[0]
            : indices.Count == lengths.Aggregate(1, (count, length) => count * length)
                && indices.Highest.Zip(indices.Lowest, (high, low) => high - low + 1).SequenceEqual(lengths);
        if (!fits)
        {
            string ranges = string.Join(", ", indices.Lowest.Zip(indices.Highest, (low, high) => Invariant($"{low}..{high}")));
            throw Misfit(indices.Count == 0 ? $"the empty '{indices.Name}'" : Invariant($"{indices.Name}[{ranges}], which has {indices.Count} elements"), at);
        }

        model.Spend(indices.Count, at);
        inputs.AddRange(values);
        Advance();
    }

    private void Advance()
    {
        if (lists.TryPop(out int count))
            lists.Push(count + 1);
        else
            port++;
    }

    private ModelException Misfit(string given, int at) => model.Errors.WrongSize(Declaration.Name, Port.Declared, given, at);
}
