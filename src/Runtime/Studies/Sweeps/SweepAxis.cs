using System.Globalization;

namespace AlcLang;

/// <summary>A scalar param, and the values that a sweep gives it.</summary>
public sealed class SweepAxis
{
    // Each point keeps its design, so more would not fit in memory.
    internal const int MostPoints = 1_000_000;

    /// <summary>Lists the values.</summary>
    /// <param name="name">The param's name in the model; that of a subsystem's param is as <c>Wing.span</c>.</param>
    /// <param name="values">At least one finite number. They are copied.</param>
    /// <param name="unit">Their unit, if it is not the param's own.</param>
    public SweepAxis(string name, IEnumerable<double> values, string? unit = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(values);
        (Name, Values, Unit) = (name, [.. values], unit);
        if (Values.Count == 0 || !Values.All(double.IsFinite))
            throw new ArgumentException($"A sweep over '{name}' needs at least one value, and only finite ones.", nameof(values));
    }

    /// <summary>The param's name.</summary>
    public string Name { get; }

    /// <summary>Its values, in the order of the points.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The unit of the values. In a result it is the param's own, and null for plain numbers.</summary>
    public string? Unit { get; }

    /// <summary>Spaces the values evenly.</summary>
    /// <param name="name">The param's name in the model.</param>
    /// <param name="from">The first value.</param>
    /// <param name="to">The last value.</param>
    /// <param name="count">How many there are, at least 2.</param>
    /// <param name="unit">Their unit, if it is not the param's own.</param>
    public static SweepAxis Between(string name, double from, double to, int count, string? unit = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, MostPoints);
        var inner = Enumerable.Range(1, count - 2).Select(step => Tidy((from * (count - 1 - step) + to * step) / (count - 1)));
        return new SweepAxis(name, [from, .. inner, to], unit);
    }

    // A double holds 15 decimal digits, and the rest is rounding: 0.30000000000000004 was meant as 0.3.
    private static double Tidy(double value) => double.Parse(value.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
