namespace AlcLang.Runtime.Model;

/// <summary>The values that a variable is held to: the whole numbers, or those of a catalogue.</summary>
internal abstract class Choices
{
    public static Choices WholeNumbers { get; } = new Integers();

    /// <summary>The values of a catalogue, rising and each once; null for the whole numbers.</summary>
    public virtual IReadOnlyList<double>? Listed => null;

    /// <param name="values">Rising, and each once.</param>
    public static Choices Of(double[] values) => new List(values);

    /// <summary>The largest that is not above a value; minus infinity if there is none.</summary>
    public abstract double AtMost(double value);

    /// <summary>The least that is above a value; infinity if there is none.</summary>
    public abstract double Above(double value);

    /// <summary>The largest that is below a value; minus infinity if there is none.</summary>
    public double Below(double value) => AtMost(Math.BitDecrement(value));

    public double Nearest(double value)
    {
        var (below, above) = (AtMost(value), Above(value));
        return value - below <= above - value ? below : above;
    }

    private sealed class Integers : Choices
    {
        // Adding 0 turns -0 into 0.
        public override double AtMost(double value) => Math.Floor(value) + 0.0;

        // Past 2^53 adding 1 is lost in rounding, and every double is whole.
        public override double Above(double value) => Math.Max(Math.Floor(value) + 1, Math.BitIncrement(value)) + 0.0;
    }

    private sealed class List(double[] values) : Choices
    {
        public override IReadOnlyList<double> Listed => values;

        public override double AtMost(double value) =>
            CountUpTo(value) is > 0 and var count ? values[count - 1] : double.NegativeInfinity;

        public override double Above(double value) =>
            CountUpTo(value) is var count && count < values.Length ? values[count] : double.PositiveInfinity;

        private int CountUpTo(double value)
        {
            int place = Array.BinarySearch(values, value);
            return place >= 0 ? place + 1 : ~place;
        }
    }
}
