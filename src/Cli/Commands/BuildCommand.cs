using System.CommandLine;
using System.Text;
using AlcLang.Cli.Loading;
using AlcLang.Cli.Options;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Model;

namespace AlcLang.Cli.Commands;

internal sealed class BuildCommand : ToolCommand
{
    private readonly Argument<string> model = new("MODEL") { Description = "A .alc file." };
    private readonly TextOption output = new("--output", "OUT.dll", "The assembly to write; beside the model by default.", "-o");
    private readonly TextOption emitSource = new("--emit-source", "DIR", "Also write the generated C# into this folder.");

    public BuildCommand()
        : base("build", "Compile a model to an assembly, which serves any sizes and data and needs only the runtime library.")
    {
        Add(model);
        Add(output);
        Add(emitSource);
    }

    public override string Notes => """
        Example:
          alcc build fleet.alc -o fleet.dll
          alcc solve fleet.dll --set n=5000
        """;

    public override int Run(ParseResult arguments, Terminal terminal)
    {
        string path = arguments.GetValue(model)!;
        string assemblyPath = output.Text(arguments) ?? Path.ChangeExtension(path, ".dll");
        if (LoadedModel.IsAssembly(path))
            throw new UsageException($"'{path}' is already an assembly", "name the .alc file");

        var guard = new FileGuard();
        guard.Reads(path, "the model");
        guard.Writes(assemblyPath, "-o");
        // Other commands know an assembly by this ending, and no table has it.
        if (!LoadedModel.IsAssembly(assemblyPath))
            throw new UsageException($"the name of an assembly must end in .dll, and '{assemblyPath}' does not", $"try -o {Path.ChangeExtension(assemblyPath, ".dll")}");

        var compilation = SourceCompiler.Check(TextFile.Read(path), terminal.Profile);
        terminal.Report(compilation.Diagnostics);
        List<(string Path, byte[] Bytes)> files =
        [
            (assemblyPath, ModelAssembly.Seal(compilation.EmitAssembly(), origin: Path.GetRelativePath(FolderOf(assemblyPath), FolderOf(path)))),
        ];
        if (emitSource.Text(arguments) is { } folder)
        {
            foreach (var (name, code) in compilation.GenerateSource())
            {
                files.Add((Path.Combine(folder, name), Encoding.UTF8.GetBytes(code)));
                guard.Writes(files[^1].Path, emitSource.Name);
            }
        }

        foreach (var file in files)
        {
            AtomicFile.Write(file.Path, stream => stream.Write(file.Bytes));
            terminal.Out.WriteLine($"wrote {file.Path}");
        }

        return ExitCode.Done;
    }

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;
}
