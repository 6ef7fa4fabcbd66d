namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>
/// Arrays by their indices, for the path that every solve takes. A query over structs or numbers is not precompiled,
/// and would run unoptimized for the whole of a short solve.
/// </summary>
internal static class Arrays
{
    public static T[] Of<T>(int length, Func<int, T> elementAt)
    {
        var array = new T[length];
        for (int index = 0; index < array.Length; index++)
            array[index] = elementAt(index);
        return array;
    }

    /// <summary>Makes an array at least this long, and twice as long as it was if that is more.</summary>
    public static void Grow<T>(ref T[] array, long length) =>
        Array.Resize(ref array, checked((int)Math.Max(length, Math.Min(Array.MaxLength, 2L * array.Length))));

    public static int[] Indices(int length) => Of(length, index => index);

    public static int[] Indices(int length, Predicate<int> isWanted)
    {
        int[] wanted = new int[length];
        int count = 0;
        for (int index = 0; index < length; index++)
        {
            if (isWanted(index))
                wanted[count++] = index;
        }

        return count == length ? wanted : wanted[..count];
    }
}
