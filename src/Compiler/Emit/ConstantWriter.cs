using System.Diagnostics;
using AlcLang.Compiler.Semantics;
using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Emit;

/// <summary>Writes what needs no statements, as C# expressions: constants, reads of names, and the ranges of loops.</summary>
/// <param name="names">The model's names; this adds those of indices and locals.</param>
/// <param name="locals">Those of the statement or function being written.</param>
/// <param name="subsystem">The subsystem whose class is being written, or null for the top level's.</param>
internal sealed class ConstantWriter(ModelNames names, Locals locals, Symbol? subsystem)
{
    // How many operations count as one step against the limit on binding.
    private const int OperationsPerStep = 4;

    public static int StepsOf(int size) => Math.Max(1, size / OperationsPerStep);

    public static string Stem(Symbol symbol) => symbol.Name == "" ? "index" : symbol.Name;

    /// <summary>Gives an index or a local its name. An expanded function's may be written, and so named, more than once.</summary>
    public string Introduce(Symbol symbol) => names.Identifiers[symbol] = Fresh(Stem(symbol));

    /// <summary>Introduces a local by writing it with its value.</summary>
    public void Declare(CodeWriter code, Symbol local, string value) =>
        names.Identifiers[local] = Declare(code, names.TypeOf(local), Stem(local), value);

    /// <summary>Writes a new variable with its value, and returns the C# that names it.</summary>
    public string Declare(CodeWriter code, string type, string name, string value) => locals.Declare(code, type, name, value);

    public string Fresh(string name) => locals.Take(name);

    public string NameOf(Symbol symbol) =>
        subsystem is null || symbol.IsTransient || symbol.Container == subsystem ? names.Identifiers[symbol] : "top." + names.Identifiers[symbol];

    public Code Write(Expression expression) => expression switch
    {
        Number number => CSharp.Number(number.Value),
        Read read => new Code(Write(read)),
        Apply apply => CSharp.Apply(apply.Operation, WriteChildren(apply)),
        Call call => CSharp.Call(NameOf(call.Function), WriteChildren(call)),
        Interpolation map => new Code($"model.Interpolate({Grid(map)}, {ArrayOf("double", map.Point)}, at: {map.At})"),
        Block block => Compute(block),
        Reduction reduction => Reduce(reduction, level: 0),
        _ => throw new UnreachableException(),
    };

    /// <summary>One index, two, or an array of more: the forms that the builder takes.</summary>
    public static string Tuple(IReadOnlyCollection<string> indices) => indices.Count <= 2 ? string.Join(", ", indices) : CSharp.ArrayOf("double", indices);

    /// <summary>The values of one index of a loop whose body has this size.</summary>
    public string Range(Loop loop, int level, int bodySize)
    {
        var range = loop.Ranges[level];
        int steps = StepsOf(level == loop.Ranges.Length - 1 ? bodySize + (loop.Filter?.Size ?? 0) : loop.Ranges[level + 1].First.Size + loop.Ranges[level + 1].Last.Size);
        string ends = $"{Write(range.First)}, {Write(range.Last)}", tail = steps > 1 ? $"at: {range.At}, steps: {steps}" : $"at: {range.At}";
        if (FilterPlan.For(loop, level) is not { } plan)
            return $"model.Range({ends}, {tail})";

        var context = plan.Context.Select(symbol => symbol.IsTransient || symbol.Kind == SymbolKind.Index ? NameOf(symbol) : "Id").Distinct();
        var matches = plan.Alternatives.Select(match => $"new Match((double {Introduce(range.Index)}) => {Write(match.Key)}, () => {Write(match.Wanted)})");
        return $"model.Matching(filter: {names.NextFilter()}, {ends}, {CSharp.ArrayOf("double", context)}, {CSharp.ArrayOf("Match", matches)}, {tail})";
    }

    /// <summary>The axes and the values of a map, as the builder takes them.</summary>
    public string Grid(Interpolation map) => $"{ArrayOf("Elements<double>", map.Axes)}, {Write(map.Values)}";

    private string ArrayOf(string type, Expression[] items) => CSharp.ArrayOf(type, items.Select(item => Write(item).Text));

    private Code Compute(Block block)
    {
        var steps = new CodeWriter();
        new StepWriter(steps, this, _ => throw new UnreachableException()).Write(block);

        // Left to infer the type, C# would read a lambda twice for each one that it lies within.
        string type = block.Result is Read { Indices.IsEmpty: true, Symbol.Rank: > 0 } ? "Elements<double>" : "double";
        return new Code($"Functions.Compute<{type}>(() => {{ {steps.AsOneLine()} return {Write(block.Result)}; }})");
    }

    private Code[] WriteChildren(Expression expression) => Array.ConvertAll(expression.Children, Write);

    private string Write(Read read)
    {
        string name = read.Via is null ? NameOf(read.Symbol) : $"{Write(read.Via)}.{names.Identifiers[read.Symbol]}";
        return read.Indices.IsEmpty ? name : $"{name}[{Tuple(Array.ConvertAll(read.Indices.ToArray(), index => Write(index).Text))}, at: {read.At}]";
    }

    private Code Reduce(Reduction reduction, int level)
    {
        var loop = reduction.Loop;
        if (level == loop.Ranges.Length)
            return Write(loop.Filter is null ? reduction.Body : new Apply(Operation.If, 0, loop.Filter, reduction.Body, reduction.Neutral));
        string range = Range(loop, level, reduction.Body.Size), index = Introduce(loop.Ranges[level].Index);
        string method = reduction.Operation switch { Operation.Add => "Sum", Operation.Multiply => "Product", var extreme => $"{extreme}" };
        return new Code($"{range}.{method}((double {index}) => {Reduce(reduction, level + 1)})");
    }
}
