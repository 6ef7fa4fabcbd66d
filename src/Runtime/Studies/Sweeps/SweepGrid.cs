namespace AlcLang.Runtime.Studies.Sweeps;

/// <summary>
/// The points of a sweep, and the order of their solves: from coarse to fine, each starting from a neighbour on the
/// coarser grid. All of one level can then run side by side, and a sweep that is cut short still spans its ranges.
/// </summary>
internal sealed class SweepGrid(IReadOnlyList<SweepAxis> axes)
{
    public int Count { get; } = axes.Aggregate(1, (count, axis) => count * axis.Values.Count);

    /// <summary>The points of each level. The first has the first point alone.</summary>
    public IEnumerable<int[]> Levels => Enumerable.Range(0, Count)
        .GroupBy(point => StrideOf(PlacesOf(point)))
        .OrderByDescending(level => level.Key)
        .Select(level => level.ToArray());

    public Dictionary<string, double> ValuesAt(int point) =>
        axes.Zip(PlacesOf(point), (axis, place) => (axis.Name, axis.Values[place])).ToDictionary();

    /// <summary>The points to start from, the nearest first. Each lies on an earlier level.</summary>
    public IEnumerable<int> NeighboursOf(int point)
    {
        int[] places = PlacesOf(point);
        for (int stride = StrideOf(places); stride < int.MaxValue; stride = StrideOf(places))
        {
            int[] after = Array.ConvertAll(places, place => place + (place & stride));
            places = Array.ConvertAll(places, place => place - (place & stride));
            yield return PointAt(places);
            if (axes.Zip(after).All(pair => pair.Second < pair.First.Values.Count))
                yield return PointAt(after);
        }
    }

    /// <summary>The largest power of two that divides all the places.</summary>
    private static int StrideOf(int[] places) =>
        places.Aggregate((all, place) => all | place) is var bits and not 0 ? bits & -bits : int.MaxValue;

    private int PointAt(int[] places) => axes.Zip(places).Aggregate(0, (point, pair) => point * pair.First.Values.Count + pair.Second);

    private int[] PlacesOf(int point)
    {
        int[] places = new int[axes.Count];
        for (int axis = axes.Count - 1; axis >= 0; axis--)
            (point, places[axis]) = Math.DivRem(point, axes[axis].Values.Count);
        return places;
    }
}
