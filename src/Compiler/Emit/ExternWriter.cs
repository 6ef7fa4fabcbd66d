using System.Diagnostics;
using AlcLang.Compiler.Semantics;
using AlcLang.Runtime.Analyses.Batches;

namespace AlcLang.Compiler.Emit;

/// <summary>Writes the declaration of an extern.</summary>
internal sealed class ExternWriter(CodeWriter code, ConstantWriter constants)
{
    /// <summary>Writes its shapes and steps, and returns the C# expression for its kernels.</summary>
    public string Write(ExternDefinition definition)
    {
        var syntax = definition.Extern;
        foreach (var (port, shape) in definition.Shapes.Index())
        {
            foreach (var range in shape)
                code.Line($"model.Dimension(port: {port}, {constants.Write(range.First)}, {constants.Write(range.Last)}, at: {range.At});");
        }

        foreach (var output in definition.Symbol.Members.Values.Where(output => output.UnitText is not null))
            code.Line($"model.OutputUnit({CSharp.Text(output.Name)}, {CSharp.Text(output.UnitText!)});");
        foreach (var step in definition.Steps)
            code.Line($"model.{Step(step)}, at: {step.At});");

        string inputs = CSharp.Texts(syntax.Inputs.Select(input => input.Name.Text));
        string outputs = CSharp.Texts(syntax.Outputs.Select(output => output.Name.Text));
        string arguments = CSharp.Texts(syntax.Provider.Arguments);
        return syntax.Provider.Kind.Text switch
        {
            "process" => $"model.Process({inputs}, {outputs}, {arguments})",
            "dotnet" => $"model.Dotnet({inputs}, {outputs}, {arguments})",
            "python" => $"model.Python({inputs}, {outputs}, {arguments})",
            _ => $"model.Batch({inputs}, {outputs})",
        };
    }

    private string Step(CheckedStep step) => step.Step switch
    {
        CopyStep copy => $"CopyStep({CSharp.Text(copy.File)}, {CSharp.Text(copy.Source)}",
        WriteStep write => $"WriteStep({CSharp.Text(write.File)}, {CSharp.Text(write.Template)}",
        RunStep run => $"RunStep({CSharp.Texts(run.Command)}, {(run.Input is null ? "null" : CSharp.Text(run.Input))}",
        ReadStep read => $"ReadStep({CSharp.Text(read.Output)}, {CSharp.Text(read.File)}, {CSharp.Text(read.After)}, "
            + $"skip: {constants.Write(step.Skip ?? Number.Zero)}, every: {constants.Write(step.Every ?? Number.One)}",
        _ => throw new UnreachableException(),
    };
}
