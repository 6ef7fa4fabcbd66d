using AlcLang.Compiler;
using AlcLang.Compiler.Emit.Typed;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;
using AlcLang.Tests.Support;
using static AlcLang.Tests.Compiler.Evaluation;

namespace AlcLang.Tests.Compiler;

/// <summary>Expected values follow from the definitions: an inch is 25.4 mm, a pound 0.45359237 kg, and 0 degC is 273.15 K and 32 degF.</summary>
public class UnitTests
{
    private const double Pound = 0.45359237;
    private const double PoundForce = Pound * 9.80665;

    [Fact]
    public void Values_are_converted_where_they_meet() => AssertLets(
        """
        unit USD;
        unit knot = 1000 [m/h];
        unit dozen = 12;
        unit crate = 2 [dozen*kg];
        param length: ft = 10;
        param price: USD/lb = 2;
        shared width: inch in [0, 1 [m]] start 50.8 [mm];
        shared angle: deg start 30;
        let area = length * width;
        let small: cm^2 = area;
        let sum: mm = width + length - 1 [m];
        let root: inch = sqrt(4 * width^2);
        let cube: L = (width^3)^(1/3) * width^2;
        let sine = sin(angle);
        let radians = angle;
        let back: deg = asin(0.5);
        let slope: deg = atan2(width, 50.8 [mm]);
        let share: percent = width / length;
        let ratio = width / length;
        let speed = 3.6 [knot];
        let cost: USD = price * 1 [crate];
        let stripped = (width / 1 [mm])^0.557;
        let most: mm = max(width, 40 [mm], 0);
        let chosen: mm = if width > 50 [mm] then width else 1 [ft];
        let rest: inch = mod(length, 7 [inch]);
        let turn: deg = 1 [rpm] * 1 [s];
        let total: ft = sum(i * width for i in 1..3);
        """,
        ("area", 3.048 * 0.0508), ("small", 304.8 * 5.08), ("sum", 50.8 + 3048 - 1000), ("root", 4), ("cube", Math.Pow(0.508, 3)),
        ("sine", 0.5), ("radians", Math.PI / 6), ("back", 30), ("slope", 45), ("share", 100.0 / 60), ("ratio", 1.0 / 60), ("speed", 1),
        ("cost", 48 / Pound), ("stripped", Math.Pow(50.8, 0.557)), ("most", 50.8), ("chosen", 50.8), ("rest", 1), ("turn", 6), ("total", 1));

    [Fact]
    public void A_dimensionless_constant_is_in_the_unit_of_its_declaration() => AssertLets(
        """
        param n = 4;
        param gap: mm = 2 * n;
        param scaled: mm = 1 [m] / 50 [cm];
        param gaps[1..3]: mm = [1, 2 [cm], n];
        param mixed[1..2] = [1 [ft], 6 [inch]];
        param steps[i in 1..2]: inch = i;
        param right: deg = 90;
        param quarter: deg = pi / 2 * 1 [rad];
        param found: deg = acos(0);
        let a = gap;
        let b: mm = gaps[1] + gaps[2] + gaps[3] + scaled;
        let c: inch = mixed[1] + mixed[2] + steps[2];
        let d: rev = right + quarter + found;
        """,
        ("a", 0.008), ("b", 27), ("c", 20), ("d", 0.75));

    [Fact]
    public void Temperatures_on_a_scale_convert_with_their_offset() => AssertLets(
        """
        param cold: degC = -40 [degF];
        param capacity: J/(kg*degF) = 100;
        shared hot: degF start 100 [degC];
        let absolute = hot;
        let celsius: degC = hot;
        let same: degF = cold;
        let gap = hot - cold;
        let rankine: degR = hot - cold;
        let warmer: degC = hot + 9 [degR];
        let mean: degC = (hot + cold) / 2;
        let average: degC = sum(hot for i in 1..4) / 4;
        let least: degF = min(hot, 20 [degC]);
        let heat: J/kg = capacity * (hot - cold);
        let radiation = (hot / 1 [K])^4;
        let freezes = cold < 0;
        """,
        ("absolute", 373.15), ("celsius", 100), ("same", -40), ("gap", 140), ("rankine", 252), ("warmer", 105), ("mean", 30),
        ("average", 100), ("least", 68), ("heat", 25_200), ("radiation", Math.Pow(373.15, 4)), ("freezes", 1));

    [Fact]
    public void Functions_take_any_units() => AssertLets(
        """
        param g = 9.80665 [m/s^2];
        function hypot(a, b) { let both = a^2 + b^2; return sqrt(both); }
        function weight(mass) = mass * g;
        function power(x, p) = x^p;
        function volume(p) = 2 [ft]^(p + 1);
        function fit(w) = 2 [lb] * (w / 1 [lb])^0.5;
        function metric(x: mm) = x / 1 [mm];
        function total(v[1..2]) = v[1] + v[2];
        function twice(x) = 2 * x;
        param legs[1..2]: ft = [3, 4];
        shared x: inch start 36;
        param constant: ft = hypot(sum(legs[i] for i in 1..1), 48 [inch]);
        param turned: deg = twice(0.5 [rad]);
        let a: ft = constant;
        let b: ft = hypot(x, legs[2]);
        let c = hypot(3, 4);
        let d: lbf = weight(3 [lb]);
        let e: ft^3 = power(x, 3);
        let v: ft^3 = volume(2);
        let f: lb = fit(256 [oz]);
        let h = metric(x);
        let k: ft = total(legs) + total([x, 1 [ft]]);
        let m: ft = hypot(0, x);
        let n = turned;
        """,
        ("a", 5), ("b", 5), ("c", 5), ("d", 3), ("e", 27), ("v", 8), ("f", 8), ("h", 914.4), ("k", 11), ("m", 3), ("n", 1));

    [Fact]
    public void Bounds_starts_and_scales_are_in_the_unit_of_the_variable()
    {
        var model = Models.Bind(Model("var d: mm in [1, 8 [cm]] start 1 [inch] scale 1 [cm]; var t: degF in [0 [degC], inf] start 50 scale 10 [degC];"));
        Assert.Equal([(1, 80, 25.4, 10), (32, double.PositiveInfinity, 50, 18)], model.Variables.Select(each => (each.Lower, each.Upper, each.Start, each.Scale)));
    }

    [Fact]
    public void Equal_bounds_in_two_units_do_not_cross() => Assert.All(
        Models.Bind(Model("var a: inch in [76.2 [mm], 3]; var b: m in [0.9144, 3 [ft]]; var c: lb in [3.17514659 [kg], 7];")).Variables,
        variable => Assert.True(variable.IsFixed));

    [Theory]
    [InlineData("minimize d;", "mm", 20)]
    [InlineData("minimize d + 1 [inch];", "mm", 45.4)]
    [InlineData("minimize d; minimize 1 [cm];", "mm", 30)]
    [InlineData("minimize 2 * d;", "m", 0.04)]
    [InlineData("minimize 0; minimize d;", "m", 0.02)]
    [InlineData("minimize d * 3 [kN];", "J", 60)]
    [InlineData("minimize d / 1 [m];", null, 0.02)]
    [InlineData("minimize t; minimize 9 [degR];", "degC", 25)]
    [InlineData("minimize t; minimize 50 [degF];", "degC", 30)]
    [InlineData("minimize t - 5 [degC];", "K", 15)]
    public void The_objective_is_in_SI_unless_it_begins_with_a_name(string terms, string unit, double value)
    {
        var model = Models.Bind(Model("var d: mm start 20; var t: degC start 20; " + terms));
        Assert.Equal(unit, model.Units.Objective);
        Assert.Equal(value, model.Objective(), 1e-12);
    }

    [Fact]
    public void The_runtime_learns_each_unit()
    {
        var model = Models.Bind(Model(
            """
            var d: mm start 20; var plain;
            let area = d^2; let call = tool(d);
            constraint named: d <= 1 [inch];
            constraint literal: 3 [kN] / d^2 <= 36 [ksi];
            constraint neither: d^2 <= d * d;
            constraint none: plain <= d / 1 [m];
            """,
            "extern tool(x: ft) -> (mass: lb, count) = process(\"tool\");"));
        Assert.Equal(["mm", null], model.Variables.Select(each => model.Units.Of(each.Name.Declaration)));
        Assert.Equal(["m^2", "lb", null], model.Expressions.Select(each => model.Units.Of(each.Name.Declaration)));
        Assert.Equal(["mm", "ksi", "m^2", null], model.Constraints.Select(each => model.Units.Of(each.Name.Declaration)));
    }

    [Fact]
    public void A_model_in_one_system_of_units_has_the_graph_of_one_without()
    {
        const string Text = "var x{0} in [1, 9] start 2; var y{0} start 3; let a{1} = x * y; minimize a + x^2; constraint x + y >= 4{2};";
        var with = Models.Bind(Model(string.Format(null, Text, ": inch", ": inch^2", " [inch]")));
        var without = Models.Bind(Model(string.Format(null, Text, "", "", "")));
        Assert.Equal(without.Values(), with.Values());
    }

    [Fact]
    public void A_tool_gets_and_gives_its_own_units()
    {
        List<(double Span, double[] Depth, double Heat)> calls = [];
        var model = Models.Define(Model(
            """
            var span: m in [3.048, 6.096] start 3.048; var depth[1..2]: mm in [25.4, 25.4];
            minimize spar(span, depth, 100 [degC]).mass + 1 [kg];
            let mass: kg = spar(span, [depth[1], 1 [inch]], 100 [degC]).mass;
            """,
            "extern spar(span: ft, depth[1..2]: inch, heat: degF) -> (mass: lb) = process(\"none\");"))
            .Bind(new BindSettings { Analyses = new AnalysisSettings { Delegates = new Dictionary<string, Delegate> { ["spar"] = Spar } } });

        var result = model.Solve().Optimal();
        Assert.Equal(12 + 1 / Pound, result.Objective, 1e-5);
        Assert.Equal(12 * Pound, result.Expressions["A.mass"], 1e-5);
        Assert.All(calls, call => Assert.InRange(call.Span, 10 - 1e-9, 20 + 1e-9));
        Assert.All(calls, call => Assert.Equal((1, 212), (Math.Round(call.Depth[0], 9), Math.Round(call.Heat, 9))));

        double Spar(double span, double[] depth, double heat)
        {
            lock (calls)
                calls.Add((span, depth, heat));
            return span + depth[0] + depth[1];
        }
    }

    [Fact]
    public void A_map_is_read_in_the_units_of_its_axes() => AssertLets(
        """
        param heights[1..3]: ft = [0, 1000, 2000];
        param heats[1..2]: degC = [0, 40];
        param thrust[i in 1..3, j in 1..2]: lbf = 5000 - heights[i] / 1 [ft] - 400 * (j - 1);
        function drop(h) = interpolate(heights, [0, 1, 2], h);
        shared height: m start 304.8;
        let a: N = interpolate(heights, heats, thrust, height, 50 [degF]);
        let b = drop(457.2 [m]);
        """,
        ("a", 3900 * PoundForce), ("b", 1.5));

    [Theory]
    [InlineData("mm", "kN", "MPa", 1, 1)]
    [InlineData("inch", "lbf", "psi", 25.4, PoundForce / 1000)]
    [InlineData("km", "uN", "GPa", 1e6, 1e-9)]
    public void A_model_in_other_units_has_the_same_design(string length, string force, string stress, double millimetres, double kilonewtons)
    {
        var result = Solves.Solve($$"""
            shared pull: {{force}} in [1 [kN], 50 [kN]] start 5 [kN];
            subsystem Rod {
              var d: {{length}} in [1 [mm], 80 [mm]] start 20 [mm];
              let stress: {{stress}} = pull / (pi * d^2 / 4);
              minimize d;
              constraint stress <= 36 [ksi];
            }
            subsystem Load { constraint abs(pull - 14 [kN]) <= 2 [kN]; }
            """).Optimal();
        double least = Math.Sqrt(4 * 12_000 / (Math.PI * 36_000 * PoundForce / (25.4 * 25.4)));
        Assert.Equal(least, result.Variables["Rod.d"] * millimetres, 1e-4);
        Assert.Equal(12, result.Variables["pull"] * kilonewtons, 1e-4);
    }

    [Fact]
    public void A_typed_class_states_its_units()
    {
        var compilation = Compilation.Of(new SourceText("m.alc", Model(
            "var d: mm; let area = d^2; minimize d; constraint thick: d >= 1 [inch];",
            "param load: kN = 1; extern tool(x: ft, n) -> (mass: lb) = process(\"tool\");")));
        string text = new TypedClassWriter(compilation.Syntax, compilation.Model, new TypedClass("", "M", "m.alc", "")).Write()[0].Text;
        Assert.All(
            ["A param. In kN.", "A variable. In mm.", "A let. In m^2.", "A constraint. In mm.", "Units: x in ft, mass in lb.", "Its objective is in mm."],
            words => Assert.Contains(words, text));
    }

    [Fact]
    public void The_new_words_are_still_names() => AssertLets(
        """
        param unit = 2; param import[1..2] = [3, 4]; param m = 1;
        let a = import[m] *
          unit + import[2];
        extern f(x) -> (y) = batch { run "tool"; read y from "stdout" skip
          unit every 2; }
        """,
        ("a", 10));

    private static void AssertLets(string statements, params (string Name, double Value)[] expected)
    {
        var lets = Models.Bind("model M;\n" + statements).Lets();
        Assert.All(expected, let => Assert.True(Math.Abs(lets[let.Name] / let.Value - 1) < 1e-12, $"{let.Name} is {lets[let.Name]}, not {let.Value}"));
    }
}
