using System.CommandLine;
using AlcLang.Cli.Loading;
using AlcLang.Cli.Options;
using AlcLang.Runtime.Export;
using AlcLang.Runtime.Files;

namespace AlcLang.Cli.Commands;

internal sealed class ExportCommand : ToolCommand
{
    private readonly ModelOptions model;
    private readonly TextOption output = new("--output", "OUT.nl", "The file to write; beside the model by default. Names go to OUT.row and OUT.col.", "-o");

    public ExportCommand()
        : base("export", "Write the undecomposed problem in AMPL's .nl format, so that another solver can confirm an answer.")
    {
        model = new ModelOptions(this, decomposes: false);
        Add(output);
    }

    public override string Notes => """
        Example:
          alcc export fleet.alc --set n=500 -o fleet.nl
          ipopt fleet.nl
        """;

    public override int Run(ParseResult arguments, Terminal terminal)
    {
        var request = model.Read(arguments);
        string nlPath = output.Text(arguments) ?? Path.ChangeExtension(request.Path, ".nl");
        string rowPath = Path.ChangeExtension(nlPath, ".row"), colPath = Path.ChangeExtension(nlPath, ".col");
        using var loaded = LoadedModel.Load(request, terminal);
        var guard = loaded.GuardInputs();
        foreach (string path in (string[])[nlPath, rowPath, colPath])
            guard.Writes(path, "-o");

        // Nested, so that none of the three is replaced until all are written.
        Write(nlPath, nl => Write(rowPath, row => Write(colPath, col =>
        {
            terminal.Report(NlWriter.Write(loaded.Model, nl, row, col));
            nl.Flush();
            row.Flush();
        })));
        terminal.Out.WriteLine($"wrote {nlPath}, {rowPath} and {colPath}");
        return ExitCode.Done;
    }

    private static void Write(string path, Action<TextWriter> write) => AtomicFile.Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        write(writer);
    });
}
