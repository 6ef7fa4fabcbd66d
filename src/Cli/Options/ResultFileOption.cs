using System.Text;

namespace AlcLang.Cli.Options;

/// <summary>An option that also writes the result of a solve or a sweep to a file.</summary>
internal sealed class ResultFileOption<TResult>(string name, string valueName, string description, Action<TResult, Stream> write)
    : TextOption(name, valueName, description)
{
    public Action<TResult, Stream> Write => write;
}

internal static class ResultFileOption
{
    public static ResultFileOption<TResult> Csv<TResult>(Action<TResult, Stream> write) =>
        new("--csv", "FILE", "Also write the result as a table for a spreadsheet.", write);

    public static ResultFileOption<TResult> Report<TResult>(Func<TResult, string> page) => new(
        "--report", "FILE.html", "Also write the result as a page that opens offline.", (result, stream) => stream.Write(Encoding.UTF8.GetBytes(page(result))));
}
