using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;
using static System.FormattableString;

namespace AlcLang.Runtime.Maps;

/// <summary>What can be wrong with the data of one <c>interpolate</c>. Points count from 1.</summary>
internal sealed class MapErrors(SourceText source, SourceLocation location)
{
    public ModelException UnequalLengths(Series axis, Series values) => Error(
        620, Invariant($"interpolate has {axis.Count} values of '{axis.Name}' but {values.Count} of '{values.Name}'"),
        "give a value for each point: columns of one table, or an array with one index for each axis");

    public ModelException TooFewPoints(Series axis, int count) => Error(
        621, Invariant($"interpolate needs at least 2 points along '{axis.Name}', and has {count}"), "add points, or leave out that axis");

    public ModelException Repeated(int first, int second, string point) => Error(
        622, Invariant($"points {first + 1} and {second + 1} of interpolate both have {point}"), "remove one of them, or average their values");

    public ModelException Unordered(Series axis, int point) => Error(
        623, Invariant($"the values of '{axis.Name}' turn back at point {point + 1}, from {axis.Values[point - 1]:G12} to {axis.Values[point]:G12}"),
        "sort the points along that axis, rising or falling");

    public ModelException NotFinite(Series series, int point) => Error(
        624, Invariant($"point {point + 1} of interpolate is not finite: '{series.Name}' is {series.Values[point]} there"), "give it a number");

    public ModelException Missing(string point, IEnumerable<int> lengths, int rows) => Error(
        625, $"interpolate lacks the point {point}",
        Invariant($"add its row, or correct a mistyped one: the {rows} rows have values for a grid of {string.Join(" by ", lengths)}"));

    public ModelException WrongShape(Series[] axes, Series values) => Error(
        626,
        $"the axes of interpolate make a grid of {string.Join(" by ", axes.Select(axis => axis.Count))}, but '{values.Name}' "
        + (Grid.IsFull(values) ? $"is {string.Join(" by ", values.Extents)}" : "leaves elements out"),
        "give the array one index for each axis, in the same order, and no filter");

    public ModelException TooManyPoints(int count) => Error(
        627, Invariant($"the map has {count:N0} points, and the limit is {Grid.MostPoints:N0}"), "use a coarser grid");

    public static string Point(Series[] axes, Func<int, double> coordinate) =>
        string.Join(", ", axes.Select((axis, number) => Invariant($"{axis.Name} = {coordinate(number):G12}")));

    private ModelException Error(int code, string message, string cure) => new(new Diagnostic(code, source, location, message, cure));
}
