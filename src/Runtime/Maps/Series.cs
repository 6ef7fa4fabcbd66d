namespace AlcLang.Runtime.Maps;

/// <summary>An array or a column that <c>interpolate</c> is given.</summary>
/// <param name="Name">Its name in the model, for messages.</param>
/// <param name="Values">Its elements, the last index running fastest.</param>
/// <param name="Extents">The length of the range of each index.</param>
internal sealed record Series(string Name, IReadOnlyList<double> Values, int[] Extents)
{
    public int Count => Values.Count;
}
