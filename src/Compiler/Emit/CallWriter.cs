using AlcLang.Compiler.Semantics;
using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Compiler.Emit;

/// <summary>Writes the calls of externs that pass arrays or that a name stands for, and the reads of their outputs.</summary>
internal sealed class CallWriter(CodeWriter code, ConstantWriter constants, QuantityWriter quantities, LineMap lines)
{
    public string Write(WholeCall call)
    {
        string name = constants.Declare(code, "ExternCall", "call", $"model.Call({constants.NameOf(call.Analysis)})");
        foreach (var argument in call.Children)
            quantities.Steps.Give(name, argument);
        code.Line($"{name}.Finish(line: {lines.LineOf(call.At)});");
        return name;
    }

    public string Write(OutputRead read)
    {
        string call = quantities.Quantity(read.Call);
        int output = read.Output.Container!.Members.IndexOf(read.Output.Name);
        if (read.Output.Rank == 0)
            return $"{call}.Value({output})";
        string[] indices = Array.ConvertAll(read.Indices, index => constants.Write(index).Text);
        return $"{call}.Values({output})" + (indices.Length == 0 ? "" : $"[{ConstantWriter.Tuple(indices)}, at: {read.At}]");
    }
}
