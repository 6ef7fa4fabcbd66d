using System.CommandLine;
using AlcLang.Cli.Options;
using AlcLang.LanguageServer;

namespace AlcLang.Cli.Commands;

internal sealed class LanguageServerCommand : ToolCommand
{
    public LanguageServerCommand()
        : base("lsp", "Serve an editor by the Language Server Protocol, on standard input and output.")
    {
        Add(new Flag("--stdio", "Changes nothing; many editors pass it."));
        Add(new TextOption("--clientProcessId", "ID", "") { Hidden = true });
    }

    public override string Notes => """
        An editor starts this command. It checks models as 'alcc check' does, and never runs an extern.
        """;

    public override int Run(ParseResult arguments, Terminal terminal) => Server.Run(terminal.OpenInput(), terminal.Output, terminal.Error);
}
