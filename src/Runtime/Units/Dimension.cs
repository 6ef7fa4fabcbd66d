namespace AlcLang.Runtime.Units;

/// <summary>What a unit measures: a product of powers of base units, which are SI's and those that a model declares.</summary>
internal sealed class Dimension : IEquatable<Dimension>
{
    // Sorted, and none with the power 0.
    private readonly Factor[] factors;

    private Dimension(Factor[] factors) => this.factors = factors;

    public static Dimension None { get; } = new([]);

    public bool IsNone => factors.Length == 0;

    /// <summary>The base units and their powers: the model's own first, then SI's as they are usually written.</summary>
    public IEnumerable<(string Name, Rational Power)> Powers => factors.Select(factor => (factor.Name, factor.Power));

    /// <summary>The dimension of the SI base unit that has this place in <c>kg m s A K mol cd</c>, from 1.</summary>
    public static Dimension OfSI(string name, int place) => new([new Factor(place, name, 1)]);

    /// <summary>The dimension that <c>unit USD;</c> makes. It differs from that of a built-in unit of the same name.</summary>
    public static Dimension Declared(string name) => new([new Factor(0, name, 1)]);

    public static Dimension operator *(Dimension a, Dimension b)
    {
        if (a.IsNone || b.IsNone)
            return a.IsNone ? b : a;

        var product = new List<Factor>(a.factors);
        foreach (var factor in b.factors)
        {
            int place = product.FindIndex(other => !other.Precedes(factor));
            if (place < 0 || factor.Precedes(product[place]))
                product.Insert(place < 0 ? product.Count : place, factor);
            else
                product[place] = factor with { Power = product[place].Power + factor.Power };
        }

        product.RemoveAll(factor => factor.Power == 0);
        return new([.. product]);
    }

    public static Dimension operator /(Dimension a, Dimension b) => a * b.Pow(-1);

    public static bool operator ==(Dimension? a, Dimension? b) => Equals(a, b);

    public static bool operator !=(Dimension? a, Dimension? b) => !Equals(a, b);

    public Dimension Pow(Rational power) =>
        power == 0 ? None : new(Array.ConvertAll(factors, factor => factor with { Power = factor.Power * power }));

    public bool Equals(Dimension? other) => other is not null && factors.SequenceEqual(other.factors);

    public override bool Equals(object? obj) => Equals(obj as Dimension);

    public override int GetHashCode() => factors.Aggregate(0, HashCode.Combine);

    /// <summary>The coherent SI unit, by its usual name where it has one: <c>N</c>, <c>kg/m^3</c>, <c>1</c>.</summary>
    public override string ToString() => DimensionNames.UnitOf(this);

    private sealed record Factor(int Place, string Name, Rational Power)
    {
        public bool Precedes(Factor other) => Place != other.Place ? Place < other.Place : string.CompareOrdinal(Name, other.Name) < 0;
    }
}
