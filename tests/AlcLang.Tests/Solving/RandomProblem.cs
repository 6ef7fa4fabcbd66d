namespace AlcLang.Tests.Solving;

/// <summary>
/// A random linear or convex coupled problem whose status is known by construction. It is made in plain coordinates u,
/// and then stated in x = offset + unit u, with a unit for each row and for the objective too.
/// </summary>
internal sealed class RandomProblem
{
    /// <summary>Rows 1 and 2 are team 1's, and so on; the last two couple the teams. Variables 1 and 2 are shared.</summary>
    public const string Text = """
        model Random;
        param offset[j in 1..5] = 0; param unit[j in 1..5] = 1; param first[j in 1..5] = 0; param low[j in 1..5] = 0; param high[j in 1..5] = 0;
        param a[i in 1..8, j in 1..5] = 0; param q[i in 1..8, j in 1..5] = 0; param b[i in 1..8] = 0; param size[i in 1..8] = 1;
        param equal[i in 1..8] = 0; param c[j in 1..5] = 0; param h[j in 1..5] = 0; param centre[j in 1..5] = 0; param worth = 1;
        function plain(x, j) = (x - offset[j]) / unit[j];
        function term(x, j, slope, bend) = slope * plain(x, j) + (if bend > 0 then bend * (plain(x, j) - centre[j])^2 else 0);
        function lower(j) = if low[j] > -100 then offset[j] + unit[j] * low[j] else -inf;
        function upper(j) = if high[j] < 100 then offset[j] + unit[j] * high[j] else inf;
        shared y[j in 1..2] in [lower(j), upper(j)] start first[j];
        subsystem Team[k in 1..3] {
          var x in [lower(k + 2), upper(k + 2)] start first[k + 2];
          let row[r in 1..2] = size[2 * k - 2 + r] * (term(x, k + 2, a[2 * k - 2 + r, k + 2], q[2 * k - 2 + r, k + 2]) - b[2 * k - 2 + r]
            + sum(term(y[j], j, a[2 * k - 2 + r, j], q[2 * k - 2 + r, j]) for j in 1..2));
          minimize worth * (term(x, k + 2, c[k + 2], h[k + 2]) + sum(term(y[j], j, c[j], h[j]) for j in 1..2 if j == k));
          constraint limit[r in 1..2 if equal[2 * k - 2 + r] == 0]: row[r] <= 0;
          constraint balance[r in 1..2 if equal[2 * k - 2 + r] == 1]: row[r] == 0;
        }
        coupling {
          constraint all[i in 7..8]: size[i] * (sum(term(y[j], j, a[i, j], q[i, j]) for j in 1..2) - b[i]
            + sum(term(Team[k].x, k + 2, a[i, k + 2], q[i, k + 2]) for k in 1..3)) <= 0;
        }
        """;

    private const int Variables = 5, Rows = 8;
    private const double NoBound = 1000;

    private readonly Random random;
    private readonly double[][] a = new double[Rows][], q = new double[Rows][];
    private readonly double[] b = new double[Rows], equal = new double[Rows], c = new double[Variables], h = new double[Variables];
    private readonly double[] low = new double[Variables], high = new double[Variables], centre;
    private readonly double worth;

    public RandomProblem(int seed)
    {
        random = new Random(seed);
        Status = (seed % 3) switch { 0 => SolveStatus.Optimal, 1 => SolveStatus.Infeasible, _ => SolveStatus.Unbounded };
        centre = Many(Variables, _ => Between(-2, 2));
        worth = Unit();
        MakeFeasibleAtCentre(isConvex: random.Next(2) == 0);
        if (Status == SolveStatus.Optimal)
            MakeCentreOptimal();
        else if (Status == SolveStatus.Infeasible)
            AddConflict();
        else
            OpenRay();
        Params = Restate();
    }

    public SolveStatus Status { get; }

    public Dictionary<string, double[]> Params { get; }

    /// <summary>Null if a result says nothing false. A stall claims nothing.</summary>
    public string FaultOf(SolveResult result)
    {
        if (result.Status is SolveStatus.Stalled or SolveStatus.Limit)
            return null;
        if (result.Status != Status)
            return $"{result.Status}, not {Status}";
        double optimum = Dot(c, centre), error = Math.Abs((result.Objective / worth) - optimum);
        return Status == SolveStatus.Optimal && error > 1e-5 * Math.Max(1, Math.Abs(optimum)) ? $"optimal at {result.Objective / worth}, not {optimum}" : null;
    }

    private static double Dot(double[] first, double[] second) => first.Zip(second, (x, y) => x * y).Sum();

    private static double[] Many(int count, Func<int, double> item) => [.. Enumerable.Range(0, count).Select(item)];

    private static bool Reads(int row, int variable) => row >= 6 || variable < 2 || variable == 2 + (row / 2);

    private double Between(double least, double most) => least + ((most - least) * random.NextDouble());

    private bool Chance(double share) => random.NextDouble() < share;

    private double Unit() => Math.Pow(10, Between(-8, 9));

    /// <summary>The squares vanish at the centre with their slopes, so what holds there of the linear parts holds of all.</summary>
    private void MakeFeasibleAtCentre(bool isConvex)
    {
        for (int row = 0; row < Rows; row++)
        {
            equal[row] = row < 6 && row % 2 == 0 && Chance(0.2) ? 1 : 0;
            a[row] = Many(Variables, j => Reads(row, j) ? Between(0.2, 1) * (Chance(0.5) ? 1 : -1) : 0);
            q[row] = Many(Variables, j => isConvex && equal[row] == 0 && Reads(row, j) && Chance(0.3) ? Between(0.1, 1) : 0);
            b[row] = Dot(a[row], centre) + (equal[row] == 1 ? 0 : Between(0.1, 2));
        }

        for (int j = 0; j < Variables; j++)
        {
            (low[j], high[j]) = (Chance(0.4) ? centre[j] - Between(0.1, 5) : -NoBound, Chance(0.4) ? centre[j] + Between(0.1, 5) : NoBound);
            h[j] = isConvex && Chance(0.5) ? Between(0.1, 1) : 0;
        }
    }

    /// <summary>The KKT conditions, with multipliers chosen at will.</summary>
    private void MakeCentreOptimal()
    {
        foreach (int row in Enumerable.Range(0, Rows).Where(row => equal[row] == 1 || Chance(0.4)).Take(Variables))
        {
            double multiplier = Between(0.1, 2);
            b[row] = Dot(a[row], centre);
            for (int j = 0; j < Variables; j++)
                c[j] -= multiplier * a[row][j];
        }
    }

    /// <summary>Farkas: one row becomes the opposite of a sum of others, with too little room. Squares only add to the rows.</summary>
    private void AddConflict()
    {
        int last = Chance(0.5) ? Rows - 1 : 1;
        (a[last], b[last]) = (new double[Variables], -Math.Pow(10, Between(-2, 0.5)));
        int[] others = last == 1 ? [2, 4] : [.. Enumerable.Range(0, Rows - 1).Where(row => row == 0 || Chance(0.4))];
        foreach (int row in others)
        {
            double multiplier = Between(0.2, 2);
            a[row] = Many(Variables, j => Reads(last, j) ? a[row][j] : 0);
            a[last] = Many(Variables, j => a[last][j] - (multiplier * a[row][j]));
            b[last] -= multiplier * b[row];
        }

        for (int j = 0; j < Variables; j++)
            c[j] = Between(-1, 1);
    }

    /// <summary>Along the ray no row rises, nothing curves, no bound lies, and the objective falls.</summary>
    private void OpenRay()
    {
        double[] ray = Many(Variables, j => j == 0 || Chance(0.7) ? Between(0.2, 1) * (Chance(0.5) ? 1 : -1) : 0);
        for (int row = 0; row < Rows; row++)
        {
            double room = b[row] - Dot(a[row], centre), rise = Dot(a[row], ray);

            // An equality needs a variable of its own on the ray, or rounding would close it.
            int own = 2 + (row / 2);
            equal[row] = row < 6 && ray[own] != 0 ? equal[row] : 0;
            if (equal[row] == 1)
                a[row][own] -= rise / ray[own];
            else
                (a[row][0], room) = (a[row][0] - (2 * Math.Max(0, rise) / ray[0]), room + 0.1);
            q[row] = Many(Variables, j => ray[j] == 0 ? q[row][j] : 0);
            b[row] = Dot(a[row], centre) + room;
        }

        for (int j = 0; j < Variables; j++)
        {
            (low[j], high[j]) = (ray[j] < 0 ? -NoBound : low[j], ray[j] > 0 ? NoBound : high[j]);
            (c[j], h[j]) = ray[j] == 0 ? (Between(-1, 1), h[j]) : (-ray[j] * Between(0.2, 2), 0);
        }
    }

    private Dictionary<string, double[]> Restate()
    {
        double[] unit = Many(Variables, _ => Unit());

        // Doubles keep nine digits of a variable that is ten million units from zero.
        double[] offset = Many(Variables, j => Chance(0.3) ? unit[j] * Math.Pow(10, Between(0, 7)) : 0);
        return new()
        {
            ["offset"] = offset,
            ["unit"] = unit,
            ["first"] = Many(Variables, j => offset[j] + (unit[j] * Math.Clamp(Between(-3, 3), low[j], high[j]))),
            ["low"] = low,
            ["high"] = high,
            ["a"] = [.. a.SelectMany(row => row)],
            ["q"] = [.. q.SelectMany(row => row)],
            ["b"] = b,
            ["size"] = Many(Rows, _ => Unit()),
            ["equal"] = equal,
            ["c"] = c,
            ["h"] = h,
            ["centre"] = centre,
            ["worth"] = [worth],
        };
    }
}
