namespace AlcLang.Runtime.Model;

/// <summary>A function of the variables, or a number, in the model that is being built.</summary>
public readonly struct Quantity
{
    private readonly int nodePlusOne;

    internal Quantity(int node) => nodePlusOne = node + 1;

    /// <summary>A quantity that depends on no variable.</summary>
    public Quantity(double value) => Value = value;

    internal bool IsConstant => nodePlusOne == 0;

    internal int Node => nodePlusOne - 1;

    internal double Value { get; }
}
