using AlcLang.Compiler.Semantics;

namespace AlcLang.Compiler.Emit;

/// <summary>Writes what needs statements, whether or not it depends on variables: loops, the steps of functions, and arrays.</summary>
/// <param name="code">Where they go.</param>
/// <param name="constants">Writes constants.</param>
/// <param name="quantity">Writes what depends on variables, as <see cref="QuantityWriter.Quantity"/> does.</param>
internal sealed class StepWriter(CodeWriter code, ConstantWriter constants, Func<Expression, string> quantity)
{
    /// <summary>Opens a loop whose body has this size, and returns how many braces that took.</summary>
    public int Open(Loop? loop, int bodySize)
    {
        if (loop is null)
            return 0;
        for (int level = 0; level < loop.Ranges.Length; level++)
        {
            string range = constants.Range(loop, level, bodySize);
            code.Open($"foreach (double {constants.Introduce(loop.Ranges[level].Index)} in {range})");
        }

        if (loop.Filter is not null)
            code.Open($"if ({constants.Write(loop.Filter)})");
        return loop.Ranges.Length + (loop.Filter is null ? 0 : 1);
    }

    /// <summary>Writes the steps of a function as local variables.</summary>
    public void Write(Block block)
    {
        foreach (var (local, step) in block.Locals.Zip(block.Children))
            constants.Declare(code, local, step is ArrayValue array ? Array(array) : Value(step));
    }

    /// <summary>Gives an argument, which may be an array, to the <c>ArrayReceiver</c> of this name.</summary>
    public void Give(string receiver, Expression argument)
    {
        switch (argument)
        {
            case ListArgument list:
                code.Line($"{receiver}.BeginList();");
                int braces = Open(list.Loop, list.Size);
                foreach (var item in list.Items)
                    Give(receiver, item);
                code.Close(braces);
                code.Line($"{receiver}.EndList(at: {list.At});");
                break;
            case ArrayArgument whole:
                code.Line($"{receiver}.Input({Whole(whole)}, at: {whole.At});");
                break;
            default:
                code.Line($"{receiver}.Input({(argument.IsConstant ? $"new Quantity({constants.Write(argument)})" : quantity(argument))});");
                break;
        }
    }

    private string Value(Expression value) => value.IsConstant ? constants.Write(value).Text : quantity(value);

    private string Whole(ArrayArgument whole)
    {
        string array = Value(whole.Children[0]);
        return whole.Conversion is var (scale, shift) ? $"model.Converted({array}, {CSharp.Number(scale)}, {CSharp.Number(shift)})" : array;
    }

    private string Array(ArrayValue array)
    {
        var (name, rank) = (array.Parameter.Name, array.Parameter.Rank);
        string parameter = $"model.Parameter({CSharp.Text(array.Function)}, {CSharp.Text(name)}, rank: {rank})" + string.Concat(
            array.Ranges.Select(range => $".Dimension({constants.Write(range.First)}, {constants.Write(range.Last)}, at: {range.At})"));
        if (array.Argument is ArrayArgument whole)
            return $"{parameter}.Take({Whole(whole)}, at: {whole.At})";

        string list = constants.Declare(code, "ArrayParameter", name + "_items", parameter);
        Give(list, array.Argument);
        return $"{list}.{(array.Argument.IsConstant ? "Numbers" : "Quantities")}()";
    }
}
