using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Analyses.Batches;

namespace AlcLang.Runtime.Model;

public sealed partial class ModelBuilder
{
    // Of the extern that is being declared.
    private readonly List<(int Port, int First, int Length)> dimensions = [];
    private readonly List<BatchStep> steps = [];

    private readonly Dictionary<(string Extern, string Output), string> outputUnits = [];

    // The members of a family share these, as they share every declaration.
    private readonly Dictionary<(SourceLocation Let, string Name), Declaration> outputDeclarations = [];

    /// <summary>Gives a port of the extern that is declared next one more index. Ports count from 0: the inputs, then the outputs.</summary>
    public void Dimension(int port, double first, double last, int at)
    {
        var (start, count) = Measure(first, last, at);
        dimensions.Add((port, start, count > 0 ? count : throw Errors.EmptyPort(first, last, at)));
    }

    /// <summary>Says which unit an output of the extern that is declared next is in, for the lets that name its calls.</summary>
    public void OutputUnit(string output, string unit) => outputUnits[(declaration.Name, output)] = unit;

    /// <summary>Adds a step to the batch that is declared next: it copies a file or a folder of the model's.</summary>
    public void CopyStep(string file, string source, int at) => AddStep(new CopyStep(file, source), at);

    /// <summary>Adds a step that fills in a template.</summary>
    public void WriteStep(string file, string template, int at) => AddStep(new WriteStep(file, template), at);

    /// <summary>Adds a step that runs a program, with a file as its standard input or with none.</summary>
    public void RunStep(string[] command, string? input, int at) => AddStep(new RunStep(command, input), at);

    /// <summary>Adds a step that reads an output from the numbers after a text, or from the file's start if that is empty.</summary>
    public void ReadStep(string output, string file, string after, double skip, double every, int at) =>
        AddStep(new ReadStep(output, file, after) { Skip = Counted("skip", skip, 0, at), Every = Counted("every", every, 1, at) }, at);

    /// <summary>Adds the current declaration as an analysis in a child process, and returns a kernel for each output.</summary>
    public Kernel[] Process(string[] inputs, string[] outputs, string[] arguments) => Extern(AnalysisKind.Process, inputs, outputs, arguments);

    /// <summary>Adds the current declaration as an analysis in a .NET assembly, and returns a kernel for each output.</summary>
    public Kernel[] Dotnet(string[] inputs, string[] outputs, string[] arguments) => Extern(AnalysisKind.Dotnet, inputs, outputs, arguments);

    /// <summary>Adds the current declaration as a Python function, and returns a kernel for each output.</summary>
    public Kernel[] Python(string[] inputs, string[] outputs, string[] arguments) => Extern(AnalysisKind.Python, inputs, outputs, arguments);

    /// <summary>Adds the current declaration as a batch of the steps given, and returns a kernel for each output.</summary>
    public Kernel[] Batch(string[] inputs, string[] outputs) =>
        Extern(AnalysisKind.Batch, inputs, outputs, [.. steps.SelectMany(step => step.Paths)]);

    /// <summary>Begins a call of the extern that has these kernels.</summary>
    public ExternCall Call(Kernel[] analysis) => new(this, (AnalysisKernel)analysis[0]);

    /// <summary>Adds the current element as a name for a call, with a let for each of its outputs, and returns the call.</summary>
    public ExternCall Let(ExternCall value)
    {
        foreach (var port in value.Declaration.OutputPorts)
        {
            var key = (declaration.Location, Name: $"{CurrentElement}.{port.Name}");
            if (!outputDeclarations.TryGetValue(key, out var output))
                outputDeclarations[key] = output = new Declaration(key.Name, key.Location);
            if (outputUnits.TryGetValue((value.Declaration.Name, port.Name), out string? unit))
                model.Units.Label(output, unit);
            for (int element = 0; element < port.Count; element++)
            {
                CountElement();
                var name = new ElementName(output, port.IndicesOf(element));
                model.Expressions.Add(new NamedExpression(name, subsystem, value.Output(port, element).Node));
            }
        }

        return value;
    }

    private void AddStep(BatchStep step, int at) => steps.Add(step with { Location = Errors.Locate(at) });

    private int Counted(string word, double value, int least, int at) => IndexSet.IsWhole(value) && value >= least && value <= BindLimits.Index
        ? (int)Math.Round(value)
        : throw Errors.BadCount(word, value, least, at);

    private Kernel[] Extern(AnalysisKind kind, string[] inputs, string[] outputs, string[] arguments)
    {
        var file = model.Source.FindLine(declaration.Location.Line).File;
        if (arguments.Select(file.FromMainFolder).Any(IsOnlyAtOrigin))
            model.Analyses.Settings = model.Analyses.Settings with { Folder = origin! };
        var inputPorts = Ports(inputs, 0, BindLimits.ExternInputs, "inputs");
        var outputPorts = Ports(outputs, inputs.Length, BindLimits.ExternOutputs, "outputs");
        var declared = new AnalysisDeclaration(declaration.Name, Flat(inputPorts), Flat(outputPorts), kind, arguments, declaration.Location)
        {
            InputPorts = inputPorts,
            OutputPorts = outputPorts,
            Steps = [.. steps],
            Folder = file.Folder,
        };
        dimensions.Clear();
        steps.Clear();
        CountTerms(declared.Inputs.Length + declared.Outputs.Length);
        return [.. model.Analyses.Declare(declared).Outputs];

        static string[] Flat(ToolPort[] ports) => [.. ports.SelectMany(port => port.ElementNames)];
    }

    private ToolPort[] Ports(string[] names, int firstPort, int limit, string what)
    {
        var ports = new ToolPort[names.Length];
        for (int port = 0, offset = 0; port < ports.Length; offset += ports[port++].Count)
        {
            var own = dimensions.FindAll(dimension => dimension.Port == firstPort + port);
            if (own.Count > 0 && offset + own.Aggregate(1.0, (count, dimension) => count * dimension.Length) > limit)
                throw Errors.TooManyElements(limit, $"{what} of one extern");
            ports[port] = new ToolPort(names[port], offset, [.. own.Select(each => each.First)], [.. own.Select(each => each.Length)]);
        }

        return ports;
    }
}
