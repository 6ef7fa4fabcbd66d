using System.Text;
using AlcLang.Runtime.Results.Files;

namespace AlcLang.Cli.Options;

/// <summary>An option of <c>solve</c> that also writes the result to a file. To add one, list it in <see cref="All"/>.</summary>
internal sealed class ResultFileOption(string name, string valueName, string description, Action<SolveResult, Stream> write)
    : TextOption(name, valueName, description)
{
    public Action<SolveResult, Stream> Write => write;

    // Lambdas, so that a writer's assembly is loaded only when its option is given.
    public static ResultFileOption[] All() =>
    [
        new("--csv", "FILE", "Also write the result as a table for a spreadsheet.", (result, stream) => ResultCsv.Write(result, stream)),
        new("--report", "FILE.html", "Also write the result as a page that opens offline.", (result, stream) => stream.Write(Encoding.UTF8.GetBytes(result.ToReportHtml()))),
    ];
}
