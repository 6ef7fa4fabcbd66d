using AlcLang.Tests.Support;

namespace AlcLang.Tests.Docs;

public sealed class LinkTests
{
    [Fact]
    public void Every_relative_link_and_anchor_resolves()
    {
        (string From, string To)[] links = [.. Page.Names.SelectMany(name => new Page(name).RelativeLinks.Select(link => (name, link)))];

        Assert.Contains(("README.md", "docs/language.md#limits"), links);
        Assert.All(links, link =>
        {
            string[] parts = link.To.Split('#');
            string target = parts[0] == "" ? link.From : Path.Combine(Path.GetDirectoryName(link.From), parts[0]);
            Assert.True(Path.Exists(Path.Combine(Models.Root, target)), $"There is no {target}.");
            if (parts is [_, var anchor])
                Assert.Contains(anchor, new Page(target).Anchors);
        });
    }
}
