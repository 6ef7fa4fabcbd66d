using System.Text.RegularExpressions;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Docs;

public sealed class DiagnosticsPageTests
{
    // The faults that have several wordings, and how many. A new use of any code must be counted here, or get its own.
    private static readonly Dictionary<string, int> Wordings = new()
    {
        ["ALC0101"] = 2,
        ["ALC0110"] = 2,
        ["ALC0114"] = 2,
        ["ALC0203"] = 3,
        ["ALC0208"] = 2,
        ["ALC0217"] = 4,
        ["ALC0218"] = 2,
        ["ALC0219"] = 2,
        ["ALC0220"] = 2,
        ["ALC0222"] = 4,
        ["ALC0226"] = 3,
        ["ALC0228"] = 2,
        ["ALC0256"] = 2,
        ["ALC0301"] = 3,
        ["ALC0302"] = 2,
        ["ALC0303"] = 3,
        ["ALC0304"] = 2,
        ["ALC0306"] = 2,
        ["ALC0308"] = 2,
        ["ALC0312"] = 2,
        ["ALC0801"] = 2,
        ["ALC0805"] = 2,
        ["ALC0806"] = 3,
    };

    // In a file that makes diagnostics, a code is an argument of three digits that others follow, or its constant Code.
    private static readonly ILookup<string, string> FilesByCode = (
        from path in Directory.GetFiles(Path.Combine(Models.Root, "src"), "*.cs", SearchOption.AllDirectories)
        let text = File.ReadAllText(path)
        where Regex.IsMatch(text, @"\bDiagnostic(Bag)?\b")
        from code in Regex.Matches(text, @"(?<=[(,]\s*)[1-9]\d\d(?=,\s)|(?<=const int Code = )\d+")
        select (Code: "ALC0" + code.Value, Path: path)).ToLookup(use => use.Code, use => use.Path);

    [Fact]
    public void The_page_lists_each_code_of_the_source_once_and_in_order()
    {
        string page = File.ReadAllText(Path.Combine(Models.Root, "docs", "diagnostics.md"));
        Assert.Equal(FilesByCode.Select(uses => uses.Key).Order(), Regex.Matches(page, @"(?m)(?<=^\| )ALC\d+").Select(row => row.Value));
    }

    [Fact]
    public void No_code_is_used_for_two_things() => Assert.All(FilesByCode, uses =>
    {
        Assert.Single(uses.Distinct());
        Assert.Equal((uses.Key, Wordings.GetValueOrDefault(uses.Key, 1)), (uses.Key, uses.Count()));
    });
}
