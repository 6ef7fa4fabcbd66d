using System.CommandLine;
using AlcLang.Cli.Options;
using AlcLang.Compiler.Formatting;
using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Files;

namespace AlcLang.Cli.Commands;

internal sealed class FormatCommand : ToolCommand
{
    private readonly Argument<string[]> files = new("FILE") { Description = "A .alc file, or a folder to search for them.", Arity = ArgumentArity.OneOrMore };
    private readonly Flag check = new("--check", "Write nothing, and exit with 1 if a file would change.");

    public FormatCommand()
        : base("fmt", "Format models in place, keeping their comments.")
    {
        Add(files);
        Add(check);
    }

    public override string Notes => """
        A file keeps its encoding and its line ends. One with syntax errors is left as it is.

        Examples:
          alcc fmt wing.alc
          alcc fmt --check models
        """;

    public override int Run(ParseResult arguments, Terminal terminal)
    {
        bool onlyChecks = check.IsSet(arguments), failed = false;
        foreach (string path in arguments.GetValue(files)!.SelectMany(Matches).SelectMany(ModelsAt))
        {
            try
            {
                if (Reformat(path) is not { } formatted)
                    continue;
                if (!onlyChecks)
                    Replace(path, formatted);
                terminal.Out.WriteLine($"{path}: {(onlyChecks ? "not formatted" : "formatted")}");
                failed |= onlyChecks;
            }
            catch (ModelException wrong)
            {
                terminal.Report(wrong.Diagnostics);
                failed = true;
            }
        }

        return failed ? ExitCode.WrongModel : ExitCode.Done;
    }

    /// <summary>The shells of Windows leave <c>*.alc</c> for the program to expand. Without a match it stays, to be reported.</summary>
    private static IEnumerable<string> Matches(string path)
    {
        string pattern = Path.GetFileName(path), folder = path[..^pattern.Length];
        if (!pattern.AsSpan().ContainsAny('*', '?') || Path.Exists(path) || !Directory.Exists(folder + "."))
            return [path];
        var matches = new DirectoryInfo(folder + ".").GetFiles(pattern, new EnumerationOptions());
        return matches.Select(file => folder + file.Name).Order(StringComparer.Ordinal).DefaultIfEmpty(path);
    }

    private static IEnumerable<string> ModelsAt(string path)
    {
        var search = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint };
        return Directory.Exists(path) ? Directory.GetFiles(path, "*.alc", search).Order(StringComparer.Ordinal) : [path];
    }

    /// <summary>The file's bytes once it is formatted, or null if they are the same.</summary>
    private static byte[]? Reformat(string path)
    {
        byte[] bytes = InputFile.Read(path, TextFile.MaxBytes);
        var source = TextFile.Decode(path, bytes, out var format);
        byte[] formatted = format.Encode(Formatter.Format(SyntaxTree.Parse(source)));
        if (!format.Encoding.GetBytes(format.Encoding.GetString(bytes)).SequenceEqual(bytes))
            throw new ModelException(FormatErrors.WouldLoseBytes(path));
        return formatted.SequenceEqual(bytes) ? null : formatted;
    }

    private static void Replace(string path, byte[] bytes)
    {
        // An atomic write renames onto the file, which its own permissions do not prevent.
        if (new FileInfo(path).IsReadOnly)
            throw new ModelException(FileErrors.Unwritable(path, "it is read-only"));
        AtomicFile.Write(path, stream => stream.Write(bytes));
    }
}
