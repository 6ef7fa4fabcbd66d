using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Derivatives;

/// <summary>A node of a kernel's formula or of its derivatives. Equal terms are one object, and operands have lower ids.</summary>
internal sealed class Term(TermGraph graph, int id, Operation operation, double value, Term[] operands)
{
    public TermGraph Graph => graph;

    public int Id => id;

    public Operation Operation => operation;

    /// <summary>A number's value, or the position of an input or a constant.</summary>
    public double Value => value;

    public Term[] Operands { get; } = operands;

    public bool IsConstant { get; } = operation != Operation.Input && Array.TrueForAll(operands, operand => operand.IsConstant);

    public bool IsNumber => operation == Operation.Number;

    public static Term operator +(Term left, Term right) => left.Graph.Apply(Operation.Add, left, right);

    public static Term operator -(Term left, Term right) => left.Graph.Apply(Operation.Subtract, left, right);

    public static Term operator *(Term left, Term right) => left.Graph.Apply(Operation.Multiply, left, right);

    public static Term operator -(Term operand) => operand.Graph.Apply(Operation.Negate, operand);

    public static Term operator *(double left, Term right) => right.Graph.Number(left) * right;

    public static Term operator +(Term left, double right) => left + left.Graph.Number(right);

    public static Term operator -(double left, Term right) => right.Graph.Number(left) - right;

    public bool Is(double number) => IsNumber && value == number;

    public Term Power(double exponent) => graph.Apply(Operation.Power, this, graph.Number(exponent));
}

/// <summary>Makes terms, simplifying and sharing them as it goes.</summary>
internal sealed class TermGraph
{
    private readonly Dictionary<Key, Term> known = [];

    public List<Term> Terms { get; } = [];

    /// <summary>The terms that the roots need, operands first.</summary>
    public List<Term> Needed(IEnumerable<Term> roots)
    {
        bool[] isNeeded = new bool[Terms.Count];
        foreach (var root in roots)
            isNeeded[root.Id] = true;
        for (int id = Terms.Count - 1; id >= 0; id--)
        {
            foreach (var operand in isNeeded[id] ? Terms[id].Operands : [])
                isNeeded[operand.Id] = true;
        }

        return Terms.FindAll(term => isNeeded[term.Id]);
    }

    public Term Number(double value) => Intern(Operation.Number, value + 0.0, []);

    public Term Leaf(Operation kind, int position) => Intern(kind, position, []);

    public Term Apply(Operation operation, params Term[] operands)
    {
        // One order for the operands of what commutes: numbers, then constants, then by age.
        if (operation is Operation.Add or Operation.Multiply or Operation.Chain && Rank(operands[0]) > Rank(operands[1]))
            operands = [operands[1], operands[0]];
        return Simplify(operation, operands[0], operands[^1], operands) ?? Intern(operation, 0, operands);
    }

    private static long Rank(Term term) => (term.IsNumber ? 0 : term.IsConstant ? 1L << 32 : 2L << 32) + term.Id;

    private Term? Simplify(Operation operation, Term a, Term b, Term[] operands) => operation switch
    {
        Operation.Add when a.IsNumber && b.IsNumber => Number(a.Value + b.Value),
        Operation.Add when a.Is(0) => b,
        Operation.Add when a == b => 2 * a,
        Operation.Add when b.Operation == Operation.Negate => a - b.Operands[0],
        Operation.Add when a.Operation == Operation.Negate => b - a.Operands[0],
        Operation.Subtract when a.IsNumber && b.IsNumber => Number(a.Value - b.Value),
        Operation.Subtract when b.Is(0) => a,
        Operation.Subtract when a.Is(0) => -b,
        Operation.Subtract when b.Operation == Operation.Negate => a + b.Operands[0],
        Operation.Negate when a.IsNumber => Number(-a.Value),
        Operation.Negate when a.Operation == Operation.Negate => a.Operands[0],
        Operation.Negate when a is { Operation: Operation.Multiply, Operands: [{ IsNumber: true } factor, var rest] } => -factor.Value * rest,
        Operation.Multiply when a.IsNumber && b.IsNumber => Number(a.Value * b.Value),
        Operation.Multiply when a.Is(1) => b,
        Operation.Multiply when a.Is(-1) => -b,
        Operation.Multiply when a.Operation == Operation.Negate => -(a.Operands[0] * b),
        Operation.Multiply when b.Operation == Operation.Negate => -(a * b.Operands[0]),
        Operation.Multiply when a.IsNumber && b is { Operation: Operation.Multiply, Operands: [{ IsNumber: true } factor, var rest] } => a.Value * factor.Value * rest,
        Operation.Chain when a.IsNumber => a.Is(0) ? a : a * b,
        Operation.Divide when b.Is(1) => a,
        Operation.Divide when b.Is(2) => 0.5 * a,
        Operation.Power when b.Is(0) => Number(1),
        Operation.Power when b.Is(1) => a,
        Operation.If when operands[1] == b => b,
        _ => null,
    };

    private Term Intern(Operation operation, double value, Term[] operands)
    {
        var key = new Key(operation, value, operands.ElementAtOrDefault(0), operands.ElementAtOrDefault(1), operands.ElementAtOrDefault(2));
        if (!known.TryGetValue(key, out var term))
        {
            known.Add(key, term = new Term(this, Terms.Count, operation, value, operands));
            Terms.Add(term);
        }

        return term;
    }

    private sealed record Key(Operation Operation, double Value, Term? First, Term? Second, Term? Third);
}
