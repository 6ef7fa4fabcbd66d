using AlcLang.Runtime.Units;

namespace AlcLang.Compiler.Semantics;

internal enum UnitFit
{
    Exact,

    /// <summary>The value is 0 or infinite, which is the same number in every unit.</summary>
    Any,

    /// <summary>It depends on an argument of a function that is being defined, or on something that is at fault.</summary>
    Unknown,
}

/// <summary>The unit in which an expression's number counts.</summary>
/// <param name="Unit">Its dimension and size.</param>
/// <param name="Names">The names that it is a product of, for messages.</param>
internal sealed record ValueUnit(Unit Unit, (string Name, Rational Power)[] Names)
{
    public static ValueUnit Plain { get; } = new(Unit.One, []) { IsPlain = true };

    public static ValueUnit Any { get; } = Plain with { Fit = UnitFit.Any };

    public static ValueUnit Unknown { get; } = Plain with { Fit = UnitFit.Unknown };

    /// <summary>A number that comes from units, and so is converted where a plain one would be taken as it is.</summary>
    public static ValueUnit Ratio { get; } = new(Unit.One, []);

    public UnitFit Fit { get; init; }

    /// <summary>Whether no unit had a part in it.</summary>
    public bool IsPlain { get; init; }

    /// <summary>Its text, if it is one name's or number's own and not worked out from several.</summary>
    public string? Label { get; init; }

    /// <summary>
    /// Of a temperature, how many points on a scale it adds up: 1 for <c>degC</c>, and 0 for a difference of two. Null where
    /// that is not known, as of anything declared in kelvin.
    /// </summary>
    public int? Points { get; init; }

    /// <summary>Whether it is neither a temperature nor a difference of two, and has a meaning only as part of one.</summary>
    public bool IsSumOfPoints => Points is not (null or 0 or 1);

    public Dimension Dimension => Unit.Dimension;

    /// <summary>Whether its number is a dimensionless one as it stands.</summary>
    public bool IsOne => IsPlain || Unit == Unit.One;

    /// <summary>Whether a model could write it.</summary>
    public bool IsInRange => IsPlain
        || (Unit.IsRepresentable && Dimension.Powers.Concat(Names).All(name => Rational.From(name.Power.Value) is not null));

    public string Text => Label ?? DimensionNames.Product(Names);

    /// <summary>The coherent SI unit of its dimension.</summary>
    public ValueUnit Coherent
    {
        get
        {
            if (Dimension.IsNone)
                return (IsPlain ? Plain : Ratio) with { Fit = Fit };
            string label = Dimension.ToString();
            return new ValueUnit(Unit.Coherent(Dimension), label.All(char.IsLetter) ? [(label, 1)] : [.. Dimension.Powers])
            {
                Fit = Fit,
                Label = label,
                Points = Points,
            };
        }
    }

    /// <summary>Itself if it has a label, and else the coherent unit.</summary>
    public ValueUnit Labelled => Label is null ? Coherent : this;

    /// <summary>The unit of its differences.</summary>
    public ValueUnit Step => this with { Unit = Unit with { Offset = 0 }, Points = null };

    /// <summary>What a name keeps of it: the name of a 0 is not itself a 0.</summary>
    public ValueUnit Named => Fit == UnitFit.Any ? this with { Fit = UnitFit.Exact } : this;

    /// <exception cref="OverflowException">A power is out of range.</exception>
    public ValueUnit Times(ValueUnit other)
    {
        var fit = (UnitFit)Math.Max((int)Fit, (int)other.Fit);
        if (fit == UnitFit.Unknown)
            return Unknown;
        if (IsPlain || other.IsPlain)
        {
            // A multiple of a difference is a difference. One of a point may be anything, such as its share of a mean.
            var kept = IsPlain ? other : this;
            return kept.Fit == fit && kept.Points is null or 0 ? kept : kept with { Fit = fit, Points = kept.Points == 0 ? 0 : null };
        }

        return new ValueUnit(Unit * other.Unit, Collect([.. Names, .. other.Names])) { Fit = fit };
    }

    /// <exception cref="OverflowException">A power is out of range.</exception>
    public ValueUnit Pow(Rational power) => IsPlain
        ? this
        : new ValueUnit(Unit.Pow(power), Collect(Names.Select(name => (name.Name, name.Power * power)))) { Fit = Fit };

    /// <summary>Adds up the powers of equal names.</summary>
    public static (string, Rational)[] Collect(IEnumerable<(string Name, Rational Power)> names) =>
    [
        .. names.GroupBy(name => name.Name, name => name.Power)
            .Select(powers => (powers.Key, Power: powers.Aggregate((sum, power) => sum + power)))
            .Where(name => name.Power != 0),
    ];
}
