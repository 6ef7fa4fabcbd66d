using System.Runtime.CompilerServices;
using AlcLang.Runtime.Units;

namespace AlcLang.Runtime.Model;

public sealed partial class ModelBuilder
{
    // Calls in a loop get the same array each time, and so the same curve through it. One made in place is soon forgotten.
    private readonly ConditionalWeakTable<object, Dictionary<object, object>> derivedArrays = [];

    /// <summary>Begins the argument for a function's parameter that has this many indices.</summary>
    public ArrayParameter Parameter(string function, string name, int rank) => new(this, function, name, rank);

    /// <summary>An array of constants in another unit: each is <c>scale * element + shift</c>.</summary>
    public Elements<double> Converted(Elements<double> array, double scale, double shift) =>
        Converted(array, new UnitConversion(scale, shift), value => scale * value + shift);

    /// <summary>An array of quantities in another unit.</summary>
    public Elements<Quantity> Converted(Elements<Quantity> array, double scale, double shift) =>
        Converted(array, new UnitConversion(scale, shift), value =>
        {
            var sum = Sum();
            sum.Add(scale, value);
            sum.Add(shift);
            return sum.Total();
        });

    /// <summary>What <paramref name="derive"/> made of an array the first time that it was asked for in this way.</summary>
    internal Elements<T> Derived<T>(Elements<T> array, object way, Func<Elements<T>> derive)
    {
        var known = derivedArrays.GetOrCreateValue(array.Values);
        if (!known.TryGetValue(way, out object? derived))
            known.Add(way, derived = derive());
        return (Elements<T>)derived;
    }

    // A node is computed by the subsystem that reads it, so subsystems share no converted quantities.
    private Elements<T> Converted<T>(Elements<T> array, UnitConversion conversion, Converter<T, T> convert) =>
        Derived(array, (conversion, array.Indices, typeof(T) == typeof(Quantity) ? subsystem : 0), () =>
        {
            CountTerms(array.Values.Count);
            return new Elements<T>(this, array.Indices, array.Values.ConvertAll(convert));
        });
}
