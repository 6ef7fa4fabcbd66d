using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Analyses;

internal enum AnalysisKind
{
    /// <summary>A child process that answers JSON lines. The arguments are the program and its own arguments.</summary>
    Process,

    /// <summary>A static method. The arguments are the assembly's file and the method's full name.</summary>
    Dotnet,
}

/// <summary>An <c>extern</c> statement.</summary>
internal sealed record AnalysisDeclaration(
    string Name, string[] Inputs, string[] Outputs, AnalysisKind Kind, string[] Arguments, SourceLocation Location)
{
    /// <summary>A call as messages print it: <c>aero(span = 9.5, area = 20)</c>.</summary>
    public string Describe(IEnumerable<double> inputs) =>
        $"{Name}({string.Join(", ", Inputs.Zip(inputs, (name, value) => FormattableString.Invariant($"{name} = {value}")))})";
}
