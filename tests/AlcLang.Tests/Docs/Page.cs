using System.Text.RegularExpressions;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Docs;

/// <summary>A Markdown page of the manual, by its path from the repository's folder.</summary>
internal sealed class Page(string name)
{
    private const string Fence = @"(?ms)^```(?<language>\w*)\n(?<code>.*?)^```$";

    private readonly string text = File.ReadAllText(Path.Combine(Models.Root, name));

    public static IEnumerable<string> Names =>
    [
        "README.md",
        "examples/README.md",
        .. Directory.GetFiles(Path.Combine(Models.Root, "docs"), "*.md").Select(path => "docs/" + Path.GetFileName(path)).Order(),
    ];

    /// <summary>The whole models, each with the file name that the page gives it, if it does.</summary>
    public IEnumerable<(string File, string Text)> WholeModels =>
        Blocks("alc").Where(code => Regex.IsMatch(code, @"(?m)^model \w+;")).Select(code => (FileNamed(text, "Save this as `(.+?)`") ?? "model.alc", code));

    /// <summary>The tables, each under the name by which the page's model reads it.</summary>
    public IEnumerable<(string File, string Text)> Tables => Blocks("csv").Select(code => (FileNamed(text, @"csv\(""(.+?)""\)"), code));

    /// <summary>The lines of shell blocks that call the tool, without its name and without comments.</summary>
    public IEnumerable<string> Commands => Blocks("sh")
        .SelectMany(code => Regex.Matches(code, @"(?m)^(?:(?:out/)?alcc|dotnet run --project src/Cli --) ([^#\n]+)"))
        .Select(line => line.Groups[1].Value.Trim());

    public IEnumerable<string> RelativeLinks =>
        Regex.Matches(Regex.Replace(Prose, "`[^`\n]*`", ""), @"\]\((?!\w+:)([^)\s]+)\)").Select(link => link.Groups[1].Value);

    /// <summary>The headings' anchors, as GitHub makes them.</summary>
    public IEnumerable<string> Anchors => Regex.Matches(Prose, "(?m)^#+ (.+)$")
        .Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w\- ]", "").Replace(' ', '-'));

    private string Prose => Regex.Replace(text, Fence, "");

    private static string FileNamed(string text, string pattern) => Regex.Match(text, pattern) is { Success: true } found ? found.Groups[1].Value : null;

    private IEnumerable<string> Blocks(string language) =>
        Regex.Matches(text, Fence).Where(block => block.Groups["language"].Value == language).Select(block => block.Groups["code"].Value);
}
