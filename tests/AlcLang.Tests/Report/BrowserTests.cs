using AlcLang.Tests.Analyses;
using AlcLang.Tests.Support;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace AlcLang.Tests.Report;

public sealed class BrowserTests(Browser browser) : PageFixture(browser)
{
    private const string Apart = """
        model Apart;
        shared y start 1.5;
        subsystem A { minimize y^2; constraint high: y >= 2; }
        subsystem B { var x; minimize x^2; constraint low: x^2 + y <= 1; }
        """;

    [FactNeeding(Browser.Program)]
    public async Task A_solved_model_shows_its_optimum_and_answers_to_the_keyboard()
    {
        var page = await Open(0, "solve", Alcc.Example("sellar.alc"));

        await Expect(page.Locator("#verdict")).ToContainTextAsync("An optimal design was found");
        await Expect(page.Locator("#verdict .figure").First).ToContainTextAsync("3.18339");
        await Expect(page.Locator(".graph .box")).ToHaveTextAsync(["First", "Second", "master"]);
        await Expect(page.Locator("#constraints tbody th").First).ToHaveTextAsync("First.least");

        await page.GetByLabel("Search variables").PressSequentiallyAsync("Z2");
        await Expect(page.Locator("#variables tbody tr:visible")).ToContainTextAsync("at lower bound");

        await page.Locator("#chosen").PressAsync("End");
        await Expect(page.Locator("#copies .legend:visible")).ToContainTextAsync("y2 as held by master");
        await StepThroughPlot(page);
    }

    [FactNeeding(Browser.Program)]
    public async Task An_infeasible_model_shows_the_conflict_first()
    {
        var page = await Open(3, "solve", Write(Apart));

        await Expect(page.Locator("#verdict h2")).ToContainTextAsync("No design was found");
        await Expect(page.Locator("#conflicts li").First).ToContainTextAsync("The copies of y (A, B) do not agree");
        await Expect(page.Locator(".graph .box.fault")).ToHaveTextAsync(["A", "B"]);

        await page.GetByLabel("Search constraints").FillAsync("low");
        await Expect(page.Locator("#constraints tbody th:visible")).ToHaveTextAsync("B.low");
        await StepThroughPlot(page);
    }

    [FactNeeding(Browser.Program)]
    public async Task Five_thousand_subsystems_fold_and_each_can_be_found()
    {
        var page = await Open(0, "solve", Alcc.Example("fleet.alc"), "--set", "n=5000");
        var names = page.Locator("#variables tbody tr:not(.family) th:visible");

        Assert.InRange(await page.Locator("*").CountAsync(), 0, 5000);
        Assert.InRange(new FileInfo(PageFile).Length, 0, 3_000_000);
        await Expect(page.Locator(".graph .family")).ToHaveTextAsync("Variant[*] (5000)");

        await page.GetByRole(AriaRole.Button, new() { Name = "Variant[*].speed" }).PressAsync("Enter");
        await page.GetByRole(AriaRole.Button, new() { Name = "Show more (4,990 left)" }).PressAsync("Enter");
        await Expect(names).ToHaveCountAsync(2 + 40);

        await page.GetByLabel("Search variables").FillAsync("[4321] speed");
        await Expect(names).ToHaveTextAsync(["Variant[4321].speed"]);
        await Expect(page.Locator("#variables .found")).ToHaveTextAsync("1 found");
        await StepThroughPlot(page);
    }

    [FactNeeding(Browser.Program)]
    public async Task Markup_in_a_file_name_or_an_analysis_error_shows_as_text()
    {
        const string file = "<img src=x onerror=alert(1)>&amp;\".alc", error = "</p></script><script>document.body.remove()</script><!--";
        SolveWithAnalysesTests.Solve(
            """model M; extern f(x) -> (y) = process("unused"); subsystem S { var x; minimize f(x).y; }""",
            "f",
            (Func<double, double>)(_ => throw new InvalidOperationException(error)),
            path: file).WriteReport(PageFile);

        var page = await Open();

        await Expect(page.Locator("header")).ToContainTextAsync(file);
        await Expect(page.Locator("#verdict .message")).ToContainTextAsync(error);
        await Expect(page.Locator("img, script")).ToHaveCountAsync(1);
    }

    [FactNeeding(Browser.Program)]
    public async Task It_is_accessible_in_light_and_dark_and_prints_in_light()
    {
        var page = await Open(0, "solve", Alcc.Example("three-beams.alc"));
        Assert.Empty((await page.RunAxe()).Violations.Select(violation => $"{violation.Id}: {violation.Nodes[0].Html}"));

        await page.Locator("#theme").ClickAsync();
        await Expect(page.Locator("body")).Not.ToHaveCSSAsync("background-color", "rgb(255, 255, 255)");
        Assert.Empty((await page.RunAxe()).Violations.Select(violation => $"{violation.Id}: {violation.Nodes[0].Html}"));

        await page.EmulateMediaAsync(new() { Media = Media.Print });
        await Expect(page.Locator("body")).ToHaveCSSAsync("background-color", "rgb(255, 255, 255)");
    }

    private static async Task StepThroughPlot(IPage page)
    {
        var figure = page.Locator("#convergence .plots figure").First;
        await figure.Locator(".plot").PressAsync("Home");
        await Expect(figure.Locator("output")).ToContainTextAsync("Iteration 1:");
        await figure.Locator(".plot").PressAsync("ArrowRight");
        await Expect(figure.Locator("output")).ToContainTextAsync("Iteration 2:");
        await figure.Locator(".plot").HoverAsync(new() { Position = new() { X = 5, Y = 50 } });
        await Expect(figure.Locator("output")).ToContainTextAsync("Iteration 1:");
    }
}
