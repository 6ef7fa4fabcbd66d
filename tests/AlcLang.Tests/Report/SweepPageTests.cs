using AlcLang.Tests.Support;
using Deque.AxeCore.Playwright;
using static Microsoft.Playwright.Assertions;

namespace AlcLang.Tests.Report;

public sealed class SweepPageTests(Browser browser) : PageFixture(browser)
{
    // The optimum is a least^2 + b at x = least, and there is none for least above 4.
    private const string Floor = """
        model Floor;
        param least = 1;
        param a = 1;
        param b = 0;
        subsystem S {
          var x in [0, 4]; var y;
          let twice = 2 * x;
          minimize a * x^2 + (y - 7)^2 + b;
          constraint x >= least;
        }
        """;

    [FactNeeding(Browser.Program)]
    public async Task One_param_gives_curves_in_rising_order_that_leave_out_what_failed()
    {
        var page = await Open(0, "sweep", Write(Floor), "--over", "least=3,5,1,2");
        var (plot, reading) = (page.Locator("#objective .plot"), page.Locator("#objective output"));

        await Expect(page.Locator("h2").First).ToHaveTextAsync("1 of 4 points has no optimum");
        await Expect(reading).ToHaveTextAsync("least = 5: no optimum (infeasible)");
        await plot.PressAsync("ArrowLeft");
        await Expect(reading).ToHaveTextAsync("least = 3: 9");
        await Expect(plot.Locator(".failure")).ToHaveCountAsync(1);
        await Expect(plot.Locator("ellipse")).ToHaveCountAsync(3);

        await Expect(page.Locator("#variables b, #lets b")).ToHaveTextAsync(["S.x", "S.twice"]);
        await Expect(page.Locator("#variables")).ToContainTextAsync("The same at every optimum: S.y = 7.");
        await Expect(page.Locator("#points tbody tr").Nth(0)).ToHaveTextAsync(Words("least = 3 optimal 9 3 6 7"));
        await Expect(page.Locator("#points tbody tr").Nth(1)).ToHaveTextAsync(Words("least = 5 infeasible"));
        Assert.Empty((await page.RunAxe()).Violations.Select(violation => $"{violation.Id}: {violation.Nodes[0].Html}"));
    }

    [FactNeeding(Browser.Program)]
    public async Task Two_params_give_a_map()
    {
        var page = await Open(0, "sweep", Write(Floor), "--over", "least=1,3,5", "--over", "b=0", "--over", "a=5,2");
        var (map, reading) = (page.Locator("#objective .map"), page.Locator("#objective output").First);

        await Expect(map.Locator(".failure")).ToHaveCountAsync(2);
        await map.PressAsync("ArrowRight");
        await Expect(reading).ToHaveTextAsync("least = 3, a = 2: 18");
        await map.PressAsync("ArrowUp");
        await Expect(reading).ToHaveTextAsync("least = 3, a = 5: 45");
        await map.Locator(".frame").HoverAsync(new() { Position = new() { X = 5, Y = 5 }, Force = true });
        await Expect(reading).ToHaveTextAsync("least = 1, a = 5: 5");
        Assert.Empty((await page.RunAxe()).Violations.Select(violation => $"{violation.Id}: {violation.Nodes[0].Html}"));
    }

    [FactNeeding(Browser.Program)]
    public async Task Three_params_give_a_table_in_which_each_point_can_be_found()
    {
        var page = await Open(0, "sweep", Write(Floor), "--over", "least=0.5..3:6", "--over", "a=1..6:6", "--over", "b=10..60:6");

        await Expect(page.Locator(".plot, .map")).ToHaveCountAsync(0);
        await page.GetByLabel("Search points").FillAsync("2.5 4, 30");
        await Expect(page.Locator("#points tbody tr:not(.family)")).ToHaveTextAsync(Words("least = 2.5, a = 4, b = 30 optimal 55 2.5 5 7"));
    }

    [FactNeeding(Browser.Program)]
    public async Task A_family_whose_size_is_swept_shows_its_greatest_and_least_member()
    {
        string model = Write("model M; param n = 2; subsystem S[k in 1..n] { var x; minimize (x - k)^2 + 1; }");

        var page = await Open(0, "sweep", model, "--over", "n=5,20");

        await Expect(page.Locator("#variables output")).ToHaveTextAsync("n = 20: 20 (greatest) · 1 (least)");
    }

    [FactNeeding(Browser.Program)]
    public async Task A_sweep_without_any_optimum_draws_nothing()
    {
        var page = await Open(0, "sweep", Write(Floor), "--over", "least=5,6");

        await Expect(page.Locator("h2")).ToHaveTextAsync(["No point has an optimum", "Points"]);
    }
}
