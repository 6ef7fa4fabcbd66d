using System.Globalization;
using AlcLang.Compiler;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Compiler;

/// <summary>Random expressions, whose values are worked out here in SI while each of their leaves is written in a unit of its own.</summary>
public class UnitPropertyTests
{
    private const int Expressions = 60;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void An_expression_has_one_value_in_any_compatible_units(int seed)
    {
        var writer = new RandomExpression(seed);
        var expected = Enumerable.Range(0, Expressions).Select(index => writer.Let($"e{index}")).ToList();
        var lets = Models.Bind(writer.Model).Lets();
        Assert.All(expected, (value, index) => Assert.Equal(1, lets[$"e{index}"] / value, 1e-9));
    }

    [Fact]
    public void An_expression_with_one_changed_dimension_is_refused()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var sound = new RandomExpression(seed);
            sound.Let("e");
            Assert.Empty(Errors(sound));

            var changed = new RandomExpression(seed) { WrongLeaf = seed % sound.Leaves };
            changed.Let("e");
            Assert.True(Errors(changed) is [{ Number: >= 252 and <= 254 }], changed.Model);
        }
    }

    private static Diagnostic[] Errors(RandomExpression writer) =>
        [.. Compilation.Of(new SourceText("m.alc", writer.Model)).Diagnostics.Where(found => found.IsError)];

    /// <summary>Writes positive expressions. A dimension is the powers of length, mass and time.</summary>
    private sealed class RandomExpression(int seed)
    {
        private const int Depth = 4;

        private static readonly (string Name, double Size)[][] Bases =
        [
            [("m", 1), ("mm", 1e-3), ("km", 1e3), ("ft", 0.3048), ("inch", 0.0254), ("nmi", 1852)],
            [("kg", 1), ("g", 1e-3), ("t", 1e3), ("lb", 0.45359237)],
            [("s", 1), ("ms", 1e-3), ("min", 60), ("h", 3600)],
        ];

        private static readonly (string Name, double Size)[] Ratios = [("rad", 1), ("deg", Math.PI / 180), ("percent", 0.01)];

        private readonly Random random = new(seed);
        private readonly List<string> lines = ["model M;", "function hypot(a, b) = sqrt(a^2 + b^2);", "function total(v[1..2]) = v[1] + v[2];"];

        public string Model => string.Join('\n', lines);

        public int Leaves { get; private set; }

        /// <summary>The leaf that is written with one more power of a length than it should have.</summary>
        public int WrongLeaf { get; init; } = -1;

        /// <summary>Adds a let, and returns its value in its own unit.</summary>
        public double Let(string name)
        {
            int[] dimension = AnyDimension();
            var (text, value) = Write(dimension, Depth);
            var (unit, size) = UnitOf(dimension);
            lines.Add($"let {name}: {unit} = {text};");
            return value / size;
        }

        private static string Digits(double value) => value.ToString("R", CultureInfo.InvariantCulture);

        private int[] AnyDimension() => [.. Bases.Select(_ => random.Next(-2, 3))];

        private (string Text, double Value) Write(int[] dimension, int depth)
        {
            if (depth == 0)
                return Leaf(dimension);
            int[] other = AnyDimension(), none = [0, 0, 0];
            return random.Next(11) switch
            {
                0 => Two("({0} + {1})", dimension, dimension, (a, b) => a + b),
                1 => Two("({0} * {1})", other, [.. dimension.Zip(other, (all, part) => all - part)], (a, b) => a * b),
                2 => Two("({0} / {1})", [.. dimension.Zip(other, (all, part) => all + part)], other, (a, b) => a / b),
                3 => Two("max({0}, {1})", dimension, dimension, Math.Max),
                4 => Two("hypot({0}, {1})", dimension, dimension, double.Hypot),
                5 => Two("total([{0}, {1}])", dimension, dimension, (a, b) => a + b),
                6 => Two("({0} * (2 + sin({1})))", dimension, none, (a, b) => a * (2 + Math.Sin(b))),
                7 => Two("sqrt({0} * {1})", dimension, dimension, (a, b) => Math.Sqrt(a * b)),
                8 => Two("(if 1 > 2 then {0} else {1})", dimension, dimension, (_, b) => b),
                9 => Two("sum(abs(-{0} - i * {1}) for i in 1..2)", dimension, dimension, (a, b) => 2 * a + 3 * b),
                _ => Two("({0}^2 / {1})", dimension, dimension, (a, b) => a * a / b),
            };

            (string, double) Two(string form, int[] first, int[] second, Func<double, double, double> compute)
            {
                var (left, right) = (Write(first, random.Next(depth)), Write(second, random.Next(depth)));
                return (string.Format(null, form, left.Text, right.Text), compute(left.Value, right.Value));
            }
        }

        private (string Text, double Value) Leaf(int[] dimension)
        {
            double value = 0.5 + random.NextDouble();
            var (unit, size) = UnitOf(dimension);
            (unit, string name) = (Leaves == WrongLeaf ? unit + "*ft" : unit, $"x{Leaves++}");
            int kind = random.Next(3);
            if (kind == 0)
                return ($"{Digits(value / size)} [{unit}]", value);
            lines.Add(kind == 1 ? $"param {name}: {unit} = {Digits(value / size)};" : $"shared {name}: {unit} start {Digits(value / size)};");
            return (name, value);
        }

        private (string Text, double Size) UnitOf(int[] dimension)
        {
            var (text, size) = Ratios[random.Next(Ratios.Length)];
            foreach (var (choices, power) in Bases.Zip(dimension).Where(pair => pair.Second != 0))
            {
                var (name, each) = choices[random.Next(choices.Length)];
                (text, size) = (power < 0 ? $"{text}/{name}^{-power}" : $"{text}*{name}^{power}", size * Math.Pow(each, power));
            }

            return (text, size);
        }
    }
}
