using System.ComponentModel;
using AlcLang.Runtime.Analyses.Tools;
using static System.FormattableString;

namespace AlcLang.Runtime.Analyses.Batches;

/// <summary>The steps of a batch at one set of inputs, in one folder.</summary>
internal sealed class BatchCall(
    AnalysisDeclaration declaration, BatchTemplates templates, AnalysisSettings settings, AnalysisErrors errors, double[] inputs, RunFolder folder)
{
    // A file is read whole, as text of twice this size.
    private const long MostBytes = 256 << 20;

    private readonly BatchErrors faults = new(declaration, errors);

    public double[] Outputs { get; } = AnalysisReply.Unknown(declaration.Outputs.Length);

    /// <summary>Returns false if the step was cut short.</summary>
    public bool TryTake(BatchStep step, CancellationToken cancellation)
    {
        try
        {
            switch (step)
            {
                case CopyStep copy:
                    folder.Copy(Programs.PathFrom(settings.FullFolder, copy.Source), copy.File);
                    Tell($"copied {copy.File}");
                    break;
                case WriteStep write:
                    Write(write);
                    break;
                case RunStep run:
                    Run(run, cancellation);
                    break;
                case ReadStep read:
                    Read(read);
                    break;
            }

            return true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    private void Tell(string line) => settings.Transcript?.Invoke(AnalysisErrors.Shortened(line));

    private void Write(WriteStep step)
    {
        File.WriteAllBytes(folder.Prepare(step.File), templates.Fill(step, inputs));
        if (settings.Transcript is null)
            return;
        Tell($"wrote {step.File} from {step.Template}");
        var template = templates.Of(step);
        string[] lines = template.Fill(inputs).Split('\n');
        foreach (int line in template.LinesWithFields)
            Tell(Invariant($"  line {line}: {lines[line - 1]}"));
    }

    private void Run(RunStep step, CancellationToken cancellation)
    {
        if (step.Input is not null)
            Existing(step);
        string[] words = [step.Command[0], .. templates.Fill(step, inputs)];

        // An earlier step may have made the program, or copied it in.
        string home = folder.HasProgram(words[0]) ? folder.Root : settings.FullFolder;
        try
        {
            int exitCode = ProgramRun.Run(Command.Find(words, home, errors), step.Input, folder, cancellation);
            if (exitCode != 0)
                throw faults.Exited(step, inputs, exitCode, ProgramRun.Log(folder));
            Tell($"ran {string.Join(' ', words)}");
        }
        catch (Win32Exception exception)
        {
            throw errors.CannotStart(exception.Message);
        }
    }

    private void Read(ReadStep step)
    {
        var file = Existing(step);
        if (file.Length > MostBytes)
            throw new IOException(Invariant($"{step.File} is larger than {MostBytes >> 20} MB"));
        using var reader = folder.OpenText(step.File);
        string text = reader.ReadToEnd();
        var port = Array.Find(declaration.OutputPorts, port => port.Name == step.Output)!;
        var lines = new LineCounter(text);
        foreach (var (element, number) in new OutputReader(step, text, inputs, faults).Read(port.Count, folder).Index())
        {
            Outputs[port.Offset + element] = number.Value;
            if (settings.Transcript is null)
                continue;
            string place = $"{Excerpt.Place(step.File, lines.LineOf(number.Offset))}: {Excerpt.LineAt(text, number.Offset).Trim()}";
            Tell($"read {declaration.Outputs[port.Offset + element]} = {number.Text} from {place}");
        }
    }

    private FileInfo Existing(BatchStep step)
    {
        if (new FileInfo(folder.PathOf(step.OwnFile!)) is { Exists: true } file)
            return file;
        var present = new DirectoryInfo(folder.Root).EnumerateFileSystemInfos().Select(entry => entry.Name).Order(StringComparer.Ordinal);
        throw faults.MissingFile(step, inputs, present, ProgramRun.Log(folder));
    }
}
