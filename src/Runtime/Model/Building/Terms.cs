using System.Runtime.InteropServices;

namespace AlcLang.Runtime.Model;

/// <summary>A sum that is being added up. It is spent once its total is taken or it is made a constraint.</summary>
public sealed class Terms
{
    private readonly ModelBuilder model;
    private readonly List<int> nodes = [];
    private readonly List<double> coefficients = [];

    internal Terms(ModelBuilder model) => this.model = model;

    internal double Constant { get; set; }

    internal bool IsFinite => double.IsFinite(Constant) && coefficients.TrueForAll(double.IsFinite);

    /// <summary>Adds a number.</summary>
    public void Add(double constant) => Constant += constant;

    /// <summary>Adds a multiple of a quantity.</summary>
    public void Add(double coefficient, Quantity quantity)
    {
        if (quantity.IsConstant)
        {
            Constant += coefficient * quantity.Value;
            return;
        }

        model.CountTerms(1);
        nodes.Add(quantity.Node);
        coefficients.Add(coefficient);
    }

    /// <summary>Ends the sum.</summary>
    public Quantity Total()
    {
        var total = nodes.Count == 0 ? new Quantity(Constant)
            : nodes.Count == 1 && coefficients[0] == 1 && Constant == 0 ? new Quantity(nodes[0])
            : model.AddSum(CollectionsMarshal.AsSpan(nodes), CollectionsMarshal.AsSpan(coefficients), Constant);
        nodes.Clear();
        coefficients.Clear();
        Constant = 0;
        model.Recycle(this);
        return total;
    }
}
