using AlcLang.Tests.Support;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace AlcLang.Tests.Report;

public sealed class DesignPageTests(Browser browser) : PageFixture(browser)
{
    // The optimum is a least^2 + (5 - most)^2 = 12 + 9, at x = least and y = most.
    private const string Held = """
        model Held;
        param a = 3;
        param least = 2;
        param most = 2;
        subsystem S {
          var x; var y in [0, most]; var z in [-9, 9];
          minimize a * x^2 + (5 - y)^2 + (z - x)^2;
          constraint floor: x >= least;
          constraint roomy: x <= 7;
          constraint tied: z == x;
        }
        """;

    // Each term is least at the allowed value nearest to its target.
    private const string Parts = """
        model Parts;
        subsystem S {
          var blades integer in [1, 8];
          var trim in [0, 10];
          var gauge[1..7] in {0.8, 1.25, 2};
          minimize (blades - 2.4)^2 + (trim - 9.9)^2 + sum((gauge[i] - 1.3)^2 for i in 1..7);
        }
        """;

    [FactNeeding(Browser.Program)]
    public async Task The_design_comes_first_with_what_binds_and_what_that_costs()
    {
        var page = await Open(0, "solve", Write(Held), "--sensitivities");

        await Expect(page.Locator("nav a")).ToContainTextAsync(["Design", "What binds", "Sensitivities", "Convergence"]);

        // The prices are 2 a least and -2 (5 - most); one percent of the bound is worth 0.02 of the latter.
        await Expect(page.Locator("#limits tbody :is(th, td)")).ToHaveTextAsync(
            ["S.floor", "constraint", "12", "", "S.y", "upper bound, 2", "−6", "0.12"]);

        // The elasticities are 24/21, 12/21 and -12/21.
        await Expect(page.Locator(".tornado tbody tr").First).ToHaveTextAsync(Words("least 1.143 12 hurts"));
        await Expect(page.Locator(".tornado .helps")).ToHaveTextAsync(Words("most −0.5714 −6 helps"));
        var (longest, helping) = (await BoxOf(page, ".tornado i"), await BoxOf(page, ".tornado .helps i"));
        Assert.Equal(longest.Width / 2, helping.Width, tolerance: 1);
        Assert.Equal(longest.X, helping.X + helping.Width, tolerance: 1);
        Assert.Empty((await page.RunAxe()).Violations.Select(violation => $"{violation.Id}: {violation.Nodes[0].Html}"));
    }

    [FactNeeding(Browser.Program)]
    public async Task A_point_that_is_no_optimum_is_not_called_a_design_and_has_no_costs()
    {
        var page = await Open(3, "solve", Write(Held), "--set", "least=8", "--sensitivities");

        await Expect(page.Locator("h2").First).ToContainTextAsync("No design was found");
        await Expect(page.Locator("#variables h2")).ToHaveTextAsync("Last point");
        await Expect(page.Locator("#limits, #sensitivities")).ToHaveCountAsync(0);
    }

    [FactNeeding(Browser.Program)]
    public async Task Each_array_has_a_plot_of_its_own_in_its_own_unit()
    {
        var page = await Open(0, "solve", Write("""
            model Fall;
            subsystem Leg[k in 1..2] {
              var h[0..10]: m;
              var v[0..10]: m/s;
              minimize sum((h[i] / 1 [m] - (10 * k + i)^2)^2 + (v[i] / 1 [m/s] - 2 * (10 * k + i))^2 for i in 0..10);
            }
            """));
        var heights = page.Locator("#variables figure").First;

        await Expect(page.Locator("#variables figcaption b")).ToHaveTextAsync(["Leg[*].h[*] (m)", "Leg[*].v[*] (m/s)"]);
        await Expect(heights.Locator("output")).ToHaveTextAsync("Leg[2].h[10]: 900");
        await heights.Locator(".plot").PressAsync("Home");
        await Expect(heights.Locator("output")).ToHaveTextAsync("Leg[1].h[0]: 100");
    }

    [FactNeeding(Browser.Program)]
    public async Task Catalogue_values_are_listed_with_what_the_search_proved()
    {
        var page = await Open(0, "solve", Write(Parts));

        await Expect(page.Locator("#variables .part")).ToHaveTextAsync(["whole number", .. Enumerable.Repeat("catalogue: 2 of 3", 7)]);
        await Expect(page.Locator("#limits")).ToContainTextAsync("Nearly on a bound: S.trim = 9.9.");

        // 0.4^2 + 7 * 0.05^2
        await Expect(page.Locator("#search .figure").Last).ToHaveTextAsync("0.1775");
        await Expect(page.Locator("#search")).ToContainTextAsync("unless its relaxation is convex");
    }

    [FactNeeding(Browser.Program)]
    public async Task Several_starts_list_their_optima()
    {
        // A concave function is least at the ends.
        string model = Write("model Ends; subsystem S { var x in [-2, 3]; minimize -x^2; }");

        var page = await Open(0, "solve", model, "--starts", "8");

        await Expect(page.Locator("#optima tbody td:nth-child(2)")).ToHaveTextAsync(["−9", "−4"]);
        await Expect(page.Locator("#optima tbody td").Last).ToHaveTextAsync("S.x = −2 (best: 3)");
    }

    private static Task<LocatorBoundingBoxResult> BoxOf(IPage page, string selector) => page.Locator(selector).First.BoundingBoxAsync();
}
