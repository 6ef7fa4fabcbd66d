namespace AlcLang.Runtime.Kinks;

/// <summary>Limits that a quantity keeps to, whatever the variables are.</summary>
internal readonly record struct Interval(double Lower, double Upper)
{
    public static Interval Unknown => new(double.NegativeInfinity, double.PositiveInfinity);

    public bool IsPoint => Lower == Upper;

    public static Interval Point(double value) => new(value, value);

    public static Interval operator +(Interval left, Interval right) => new(left.Lower + right.Lower, left.Upper + right.Upper);

    public static Interval operator *(double factor, Interval interval) => factor switch
    {
        0 => Point(0),
        > 0 => new(factor * interval.Lower, factor * interval.Upper),
        _ => new(factor * interval.Upper, factor * interval.Lower),
    };
}
