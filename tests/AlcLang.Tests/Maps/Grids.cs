using AlcLang.Runtime.Maps;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Tests.Analyses;

namespace AlcLang.Tests.Maps;

/// <summary>Maps from numbers. Their axes are called a, b, c and d.</summary>
internal static class Grids
{
    public static Spline FromColumns(double[][] columns, double[] values) => Fit(columns, new Series("f", values, [values.Length]));

    public static Spline FromArray(double[][] axes, Func<double[], double> function) =>
        Fit(axes, new Series("f", [.. Points(axes).Select(function)], [.. axes.Select(axis => axis.Length)]));

    public static Spline Fit(double[][] axes, Series values) => Grid.Fit(
        [.. axes.Select((axis, number) => new Series("abcd"[number].ToString(), axis, [axis.Length]))],
        values,
        new MapErrors(Externs.Source, new(2, 1, 1)));

    /// <summary>All the points of a grid, the last axis running fastest.</summary>
    public static double[][] Points(double[][] axes) =>
        axes.Aggregate<double[], double[][]>([[]], (points, axis) => [.. from point in points from knot in axis select point.Append(knot).ToArray()]);

    /// <summary>Two to six uneven knots on each axis, within 0 and 7, rising or falling.</summary>
    public static double[][] RandomAxes(Random random, int count) => [.. Enumerable.Range(0, count).Select(_ =>
    {
        var knots = Enumerable.Range(0, random.Next(2, 7)).Select(knot => knot + (0.7 * random.NextDouble()));
        return (random.Next(2) == 0 ? knots : knots.Reverse()).ToArray();
    })];

    /// <summary>A point that often lies outside the data.</summary>
    public static double[] RandomPoint(Random random, int count) => [.. Enumerable.Range(0, count).Select(_ => (7 * random.NextDouble()) - 1)];
}
