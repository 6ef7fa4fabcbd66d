using static System.FormattableString;

namespace AlcLang.Runtime.Model;

/// <summary>An array parameter of a function, in one call. It gives the argument's elements, in order, the parameter's own indices.</summary>
public sealed class ArrayParameter : ArrayReceiver
{
    private readonly string function;
    private readonly string name;
    private readonly int[] firsts;
    private int dimensions;

    internal ArrayParameter(ModelBuilder model, string function, string name, int rank)
        : base(model)
    {
        (this.function, this.name) = (function, name);
        (firsts, Lengths) = ([.. Enumerable.Repeat(1, rank)], [.. Enumerable.Repeat(OpenLength, rank)]);
    }

    private protected override int[] Lengths { get; }

    /// <summary>Gives the next index its range. Without one it counts from 1, as far as the argument goes.</summary>
    public ArrayParameter Dimension(double first, double last, int at)
    {
        (firsts[dimensions], Lengths[dimensions]) = Model.Measure(first, last, at);
        dimensions++;
        return this;
    }

    /// <summary>Takes an array that is named at this offset of the source. No element is copied.</summary>
    /// <typeparam name="T">A number or a <see cref="Quantity"/>.</typeparam>
    public Elements<T> Take<T>(Elements<T> array, int at)
    {
        RequireFit(array.Indices, at);
        return Model.Derived(array, $"{name} {Ranges()}", () => new Elements<T>(Model, Box(), array.Values));
    }

    /// <summary>The array that was given as a list.</summary>
    public Elements<Quantity> Quantities() => new(Model, Box(), Inputs);

    /// <summary>The array that was given as a list of constants.</summary>
    public Elements<double> Numbers() => new(Model, Box(), Inputs.ConvertAll(input => input.Value));

    private protected override ModelException Misfit(string given, int at) =>
        Model.Errors.WrongSize(function, dimensions == 0 ? $"{name} in rows of one length" : $"{name}[{Ranges()}]", given, at);

    private IndexSet Box() => IndexSet.Box(name, firsts, Array.ConvertAll(Lengths, length => Math.Max(0, length)));

    private string Ranges() => string.Join(", ", firsts.Zip(Lengths, (first, length) => Invariant($"{first}..{first + length - 1}")));
}
