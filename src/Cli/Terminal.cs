using System.Runtime.InteropServices;
using System.Text;
using AlcLang.Cli.Loading;

namespace AlcLang.Cli;

/// <summary>All that a command knows of its process, so that tests can run commands in theirs.</summary>
internal sealed class Terminal(Stream output, Stream error)
{
    /// <summary>Standard output as bytes. <see cref="Out"/> is flushed when the command ends.</summary>
    public Stream Output => output;

    public TextWriter Out { get; } = WriterOn(output, autoFlush: false);

    /// <summary>Progress and warnings may come from two threads at once.</summary>
    public TextWriter Error { get; } = TextWriter.Synchronized(WriterOn(error, autoFlush: true));

    public Func<Stream> OpenInput { get; init; } = () => Stream.Null;

    /// <summary>Whether standard output is a screen that takes colours and can redraw a line.</summary>
    public bool OutIsScreen { get; init; }

    public bool ErrorIsScreen { get; init; }

    /// <summary>Where compiled models are kept, or null to keep none.</summary>
    public string? CacheFolder { get; init; }

    public StartupProfile? Profile { get; init; }

    /// <summary>Until the result is disposed, Ctrl-C cancels the given source instead of ending the process.</summary>
    public Func<CancellationTokenSource, IDisposable?> CatchInterrupts { get; init; } = _ => null;

    /// <summary>Sends what other code in this process prints to standard error. Setting up the console takes time.</summary>
    public Action DivertConsole { get; init; } = () => { };

    /// <summary>Makes a lack of memory an exception, which becomes a message.</summary>
    public Action GuardMemory { get; init; } = () => { };

    public static Terminal OfProcess(StartupProfile? profile)
    {
        bool isDumb = Environment.GetEnvironmentVariable("TERM") == "dumb";
        var (output, outIsScreen) = OperatingSystem.IsWindows() ? WindowsConsole.Output() : (Console.OpenStandardOutput(), !Console.IsOutputRedirected);
        var (error, errorIsScreen) = OperatingSystem.IsWindows() ? WindowsConsole.Error() : (Console.OpenStandardError(), !Console.IsErrorRedirected);
        return new Terminal(output, error)
        {
            OpenInput = Console.OpenStandardInput,
            OutIsScreen = !isDumb && outIsScreen,
            ErrorIsScreen = !isDumb && errorIsScreen,
            CacheFolder = CacheFiles.UsersFolder(),
            Profile = profile,
            CatchInterrupts = source => new Interrupts(source),
            DivertConsole = () => DivertConsoleTo(error),
            GuardMemory = HeapLimit.Set,
        };
    }

    /// <summary>Runs the compiler, as a stage of any <see cref="Profile"/>.</summary>
    public T Compiling<T>(Func<T> compile) => Profile is null ? compile() : Profile.Compiling(compile);

    public void Report(IEnumerable<Diagnostic> diagnostics)
    {
        foreach (var diagnostic in diagnostics)
            Error.WriteLine(diagnostic);
    }

    private static void DivertConsoleTo(Stream error)
    {
        // There .NET's own writer would use a code page, among our UTF-8.
        if (OperatingSystem.IsWindows())
            Console.SetError(WriterOn(error, autoFlush: true));
        Console.SetOut(Console.Error);
    }

    private static StreamWriter WriterOn(Stream stream, bool autoFlush) =>
        new(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), leaveOpen: true) { AutoFlush = autoFlush, NewLine = "\n" };

    // The first signal asks for the best point so far; a second ends the process as usual.
    private sealed class Interrupts : IDisposable
    {
        private readonly PosixSignalRegistration interrupt;
        private readonly PosixSignalRegistration terminate;

        public Interrupts(CancellationTokenSource source)
        {
            interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Cancel);
            terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Cancel);

            void Cancel(PosixSignalContext context)
            {
                context.Cancel = !source.IsCancellationRequested;
                try
                {
                    source.Cancel();
                }
                catch (ObjectDisposedException)
                {
                    // The solve ended while the signal was on its way.
                }
            }
        }

        public void Dispose()
        {
            interrupt.Dispose();
            terminate.Dispose();
        }
    }
}
