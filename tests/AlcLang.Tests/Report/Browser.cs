using AlcLang.Runtime.Analyses.Tools;
using Microsoft.Playwright;

namespace AlcLang.Tests.Report;

/// <summary>One headless Chromium for a class of tests, started by the first that needs it.</summary>
public sealed class Browser : IAsyncLifetime
{
    public const string Program = "chromium";

    private IPlaywright playwright;
    private IBrowser browser;

    /// <summary>Opens a file, and adds to the complaints every error on its console and every request but its own.</summary>
    public async Task<IPage> Open(string path, List<string> complaints)
    {
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Programs.OnPath(Program) ?? Program });
        var page = await browser.NewPageAsync();
        page.PageError += (_, error) => complaints.Add(error);
        page.Console += (_, message) => complaints.Add(message.Text);
        page.Request += (_, request) =>
        {
            if (!request.IsNavigationRequest)
                complaints.Add(request.Url);
        };
        await page.GotoAsync(new Uri(path).AbsoluteUri);
        return page;
    }

    public Task InitializeAsync()
    {
        Assertions.SetDefaultExpectTimeout(30_000);
        return Task.CompletedTask;
    }

    public async Task DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
        playwright?.Dispose();
    }
}
