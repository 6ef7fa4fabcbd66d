using System.Text.RegularExpressions;
using AlcLang.Tests.Support;
using Microsoft.Playwright;

namespace AlcLang.Tests.Report;

/// <summary>Tests that open the page of a command. Each fails if its page logs an error or fetches anything.</summary>
public abstract class PageFixture(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly List<string> complaints = [];

    protected string PageFile => folder["report.html"];

    public void Dispose()
    {
        GC.SuppressFinalize(this);
        folder.Dispose();
        Assert.Empty(complaints);
    }

    /// <summary>Matches the cells of a row, which have no spaces between them.</summary>
    protected static Regex Words(string words) => new($@"^\s*{string.Join(@"\s*", words.Split(' ').Select(Regex.Escape))}\s*$");

    protected string Write(string model) => folder.Write("model.alc", model);

    protected Task<IPage> Open() => browser.Open(PageFile, complaints);

    protected Task<IPage> Open(int exitCode, params string[] command)
    {
        Alcc.Run([.. command, "--quiet", "--report", PageFile]).Ending(exitCode);
        return Open();
    }
}
