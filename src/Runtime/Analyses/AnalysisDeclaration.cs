using System.Globalization;
using AlcLang.Runtime.Analyses.Batches;
using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Analyses;

internal enum AnalysisKind
{
    /// <summary>A child process that answers JSON lines. The arguments are the program and its own arguments.</summary>
    Process,

    /// <summary>A static method. The arguments are the assembly's file and the method's full name.</summary>
    Dotnet,

    /// <summary>A Python function. The arguments are its file and its name.</summary>
    Python,

    /// <summary>Steps in a fresh folder for each call. The arguments are the paths of all the steps.</summary>
    Batch,
}

/// <summary>An <c>extern</c> statement. <c>Inputs</c> and <c>Outputs</c> name each element of an array by itself.</summary>
internal sealed record AnalysisDeclaration(
    string Name, string[] Inputs, string[] Outputs, AnalysisKind Kind, string[] Arguments, SourceLocation Location)
{
    public ToolPort[] InputPorts { get; init; } = ToolPort.Numbers(Inputs);

    public ToolPort[] OutputPorts { get; init; } = ToolPort.Numbers(Outputs);

    public BatchStep[] Steps { get; init; } = [];

    /// <summary>The folder of the file that declares it, from the main file's. Its paths start there, and so does its process.</summary>
    public string Folder { get; init; } = "";

    /// <summary>Whether another binding of it has the same arrays, and reads the same numbers of a batch's files.</summary>
    public bool HasFormOf(AnalysisDeclaration other) => Inputs.SequenceEqual(other.Inputs)
        && Outputs.SequenceEqual(other.Outputs)
        && Steps.OfType<ReadStep>().SequenceEqual(other.Steps.OfType<ReadStep>());

    /// <summary>A call as messages print it: <c>aero(span = 9.5, twist = [2, 0])</c>.</summary>
    public string Describe(double[] inputs)
    {
        var arguments = InputPorts.Select(port => $"{port.Name} = {port.Print(inputs, value => value.ToString(CultureInfo.InvariantCulture))}");
        return $"{Name}({string.Join(", ", arguments)})";
    }
}
