using System.Text;
using AlcLang.Report;
using AlcLang.Report.Sweeps;
using AlcLang.Runtime.Files;

namespace AlcLang;

/// <summary>Turns a result into one web page that opens offline.</summary>
public static class ReportExtensions
{
    /// <summary>Writes the page to a file. A failed write leaves the old file whole.</summary>
    /// <param name="result">Any result, optimal or not.</param>
    /// <param name="path">The file, usually ending in <c>.html</c>.</param>
    /// <exception cref="ModelException">The file cannot be written.</exception>
    public static void WriteReport(this SolveResult result, string path) => Write(path, () => result.ToReportHtml());

    /// <summary>Writes the page of a sweep to a file. A failed write leaves the old file whole.</summary>
    /// <param name="result">Any sweep, complete or not.</param>
    /// <param name="path">The file, usually ending in <c>.html</c>.</param>
    /// <exception cref="ModelException">The file cannot be written.</exception>
    public static void WriteReport(this SweepResult result, string path) => Write(path, () => result.ToReportHtml());

    /// <summary>Returns the page's HTML.</summary>
    /// <param name="result">Any result, optimal or not.</param>
    public static string ToReportHtml(this SolveResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return ReportPage.Of(result).ToString();
    }

    /// <summary>Returns the HTML of a sweep's page: curves over one param, maps over two, and a table of the points.</summary>
    /// <param name="result">Any sweep, complete or not.</param>
    public static string ToReportHtml(this SweepResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return SweepPage.Of(result).ToString();
    }

    private static void Write(string path, Func<string> draw)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        byte[] page = Encoding.UTF8.GetBytes(draw());
        AtomicFile.Write(path, file => file.Write(page));
    }
}
