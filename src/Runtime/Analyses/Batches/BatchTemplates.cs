using System.Text;
using AlcLang.Runtime.Analyses.Tools;
using AlcLang.Runtime.Files;

namespace AlcLang.Runtime.Analyses.Batches;

/// <summary>The templates of one batch: the files of its <c>write</c> steps, and the arguments of its <c>run</c> steps.</summary>
internal sealed class BatchTemplates
{
    private readonly Dictionary<WriteStep, (Template Template, TextFormat Format)> files = [];
    private readonly Dictionary<RunStep, Template[]> arguments = [];
    private readonly ILookup<int, Field> fieldsOfInput;

    /// <exception cref="AnalysisException">A template is faulty, or it or a file to copy is missing.</exception>
    public BatchTemplates(AnalysisDeclaration declaration, string folder, BatchErrors faults)
    {
        foreach (var step in declaration.Steps)
        {
            if (step is CopyStep copy)
                Existing(copy, copy.Source);
            else if (step is WriteStep write)
                files[write] = Read(write);
            else if (step is RunStep run)
                arguments[run] = [.. run.Command.Skip(1).Select(argument => Parse(run, "an argument", argument))];
        }

        var all = files.Values.Select(file => file.Template).Concat(arguments.Values.SelectMany(templates => templates));
        fieldsOfInput = all.SelectMany(template => template.Fields).ToLookup(field => field.Input);

        string Existing(BatchStep step, string file) => !file.Contains('\0') && Programs.PathFrom(folder, file) is var path && Path.Exists(path)
            ? path
            : throw faults.MissingSource(step, Path.Join(folder, file));

        (Template, TextFormat) Read(WriteStep write)
        {
            try
            {
                return (Parse(write, write.Template, TextFile.Read(Existing(write, write.Template), out var format).Text), AsDeck(format));
            }
            catch (ModelException unreadable)
            {
                var fault = unreadable.Diagnostics[0];
                throw faults.UnusableFile(write, $"{write.Template}: {fault.Message}", fault.Cure);
            }
        }

        Template Parse(BatchStep step, string name, string text)
        {
            try
            {
                return new Template(text, declaration);
            }
            catch (TemplateException fault)
            {
                throw faults.BadTemplate(step, name, text, fault);
            }
        }
    }

    public Template Of(WriteStep step) => files[step].Template;

    public byte[] Fill(WriteStep step, double[] inputs) => files[step].Format.Encode(Of(step).Fill(inputs));

    public string[] Fill(RunStep step, double[] inputs) => Array.ConvertAll(arguments[step], argument => argument.Fill(inputs));

    public bool Writes(int input) => fieldsOfInput.Contains(input);

    /// <summary>The finest field counts, since a coarser one may be in a title.</summary>
    public double QuantumOf(int input, double value) =>
        fieldsOfInput[input].Select(field => field.Format?.QuantumAt(value) ?? 0).DefaultIfEmpty().Min();

    /// <summary>A byte-order mark, UTF-16 and foreign line ends come from an editor, and the program would trip on them.</summary>
    private static TextFormat AsDeck(TextFormat saved) =>
        new(saved.Encoding.IsSingleByte ? saved.Encoding : Encoding.UTF8, HasMark: false, OperatingSystem.IsWindows() ? saved.LineEnd : "\n");
}
