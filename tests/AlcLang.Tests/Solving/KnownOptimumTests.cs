using System.Text;
using AlcLang.Tests.Support;
using static System.FormattableString;

namespace AlcLang.Tests.Solving;

/// <summary>Random strictly convex coupled problems, each built around a KKT point that is chosen first.</summary>
public sealed class KnownOptimumTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 16)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_coordination_reaches_the_point_and_its_multipliers(int seed)
    {
        var problem = new RandomProblem(seed);
        foreach (var kind in Enum.GetValues<CoordinationKind>())
        {
            var result = Solves.Solve(problem.Text, new() { Coordination = kind }).Optimal();

            Assert.All(problem.Point, expected => Assert.Equal(expected.Value, result.Variables[expected.Key], 1e-5));
            Assert.All(problem.Multipliers, expected => Assert.Equal(expected.Value, result.Constraints[expected.Key].Multiplier, 1e-4));
        }
    }

    /// <summary>Every function is written in offsets from the point, so its gradient there is its linear coefficients.</summary>
    private sealed class RandomProblem
    {
        private const int Locals = 3;

        private readonly Random random;
        private readonly Dictionary<string, double> gradient = [];

        public RandomProblem(int seed)
        {
            random = new Random(seed);
            int count = random.Next(2, 7);
            string[] shared = [.. Enumerable.Range(1, random.Next(1, 5)).Select(index => $"y{index}")];
            var text = new StringBuilder(string.Concat(shared.Select(name => Declare("shared", name))));
            var everything = new List<string>(shared);
            for (int index = 1; index <= count; index++)
            {
                string name = $"S{index}";
                string[] locals = [.. Enumerable.Range(1, Locals).Select(k => $"{name}.x{k}")], reads = [.. locals, .. shared.Where(_ => random.Next(3) > 0)];
                string body = string.Concat(locals.Select(local => Declare("var", local)))
                    + $"minimize {string.Join(" + ", reads.Select(read => Invariant($"{Between(0.2, 2)} * {Offset(read)}^2 + exp({Offset(read)} / 4) - {Offset(read)} / 4")))};\n"
                    + Constrain($"{name}.", "first", reads) + Constrain($"{name}.", "second", reads);
                text.Append(Invariant($"subsystem {name} {(index > 1 ? $"under S{random.Next(1, index)}" : "")} {{\n{body.Replace(name + ".", "", StringComparison.Ordinal)}}}\n"));
                everything.AddRange(locals);
            }

            string[] coupled = [.. everything.Where((name, index) => index < shared.Length || name.EndsWith('1') || random.Next(2) == 0)];
            text.Append("coupling {\n").Append(Constrain("", "third", coupled)).Append(Constrain("", "fourth", coupled));
            text.Append(Invariant($"minimize ({string.Join(" + ", coupled.Select(Offset))})^2 + {string.Join(" + ", shared.Select(name => $"{Offset(name)}^2"))};\n"));

            // This linear term is what makes the Lagrangian stationary at the point.
            Text = text.Append(Invariant($"minimize {string.Join(" + ", gradient.Select(entry => Invariant($"{-entry.Value} * {entry.Key}")))};\n}}\n")).ToString();
        }

        public string Text { get; }

        public Dictionary<string, double> Point { get; } = [];

        public Dictionary<string, double> Multipliers { get; } = [];

        private double Between(double low, double high) => Math.Round(low + ((high - low) * random.NextDouble()), 3);

        private string Offset(string name) => Invariant($"({name} - {Point[name]})");

        private string Declare(string keyword, string name)
        {
            double value = Point[name] = Between(-3, 3);
            bool isOnBound = keyword == "shared" && random.Next(4) == 0;
            gradient[name] = isOnBound ? -Between(0.5, 2) : 0;
            double lower = isOnBound ? value : value - Between(0.5, 5);
            return isOnBound || random.Next(2) == 0 ? Invariant($"{keyword} {name} in [{lower}, {value + Between(0.5, 5)}];\n") : $"{keyword} {name};\n";
        }

        /// <summary>A linear equality, or a convex inequality that is active or slack.</summary>
        private string Constrain(string prefix, string name, string[] reads)
        {
            int kind = random.Next(3);
            double multiplier = kind == 0 ? Between(-2, 2) : kind == 1 ? Between(0.3, 2) : 0;
            Multipliers[prefix + name] = -multiplier;
            var terms = new List<string>();
            foreach (string read in reads)
            {
                double slope = Between(-1, 1);
                gradient[read] += multiplier * slope;
                terms.Add(Invariant($"{slope} * {Offset(read)} + {(kind == 0 ? 0 : Between(0, 0.3))} * {Offset(read)}^2"));
            }

            return Invariant($"constraint {name}: {string.Join(" + ", terms)} {(kind == 0 ? "==" : "<=")} {(kind == 2 ? Between(0.2, 2) : 0)};\n");
        }
    }
}
