using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Report.Teams;

/// <summary>
/// Which constraint computes which variable. The language has no assignments, so this goes by how they are written:
/// <c>y == f(x)</c> or <c>f(x) == y</c>, and for a shared variable also <c>y &gt;= f(x)</c> where that binds.
/// </summary>
internal sealed class Authors
{
    private readonly BoundModel model;
    private readonly Dictionary<int, int> rowOfVariable = [];
    private readonly Dictionary<int, int> variableOfRow = [];

    public Authors(BoundModel model, Func<int, bool> binds)
    {
        this.model = model;
        var rows = Enumerable.Range(0, model.Constraints.Count);
        int[] equations = [.. rows.Where(row => model.Constraints[row].IsEquality)];
        foreach (int row in equations)
            Assign(row, Leading(row));
        foreach (int row in equations)
            Assign(row, Trailing(row));
        foreach (int row in equations)
            Assign(row, Pinned(row));
        foreach (int row in rows.Where(row => IsRelaxedEquation(row) && binds(row)))
            Assign(row, Leading(row));
    }

    private ExpressionGraph Graph => model.Graph;

    public static Authors Of(BoundModel model, SolveResult result) =>
        new(model, row => result.Constraints[model.NameOfConstraint(row)].Active);

    /// <summary>The row that computes a variable, or null if the optimizer chooses it.</summary>
    public int? RowOf(int variable) => rowOfVariable.TryGetValue(variable, out int row) ? row : null;

    public int? VariableOf(int row) => variableOfRow.TryGetValue(row, out int variable) ? variable : null;

    /// <summary>The call whose output a variable merely equals, or null.</summary>
    public int? CallOf(int variable) =>
        RowOf(variable) is { } row && TermsOf(row) is [var first, var second]
            ? Graph.IsCall(first) ? first : Graph.IsCall(second) ? second : null
            : null;

    private void Assign(int row, int? variable)
    {
        if (variable is { } found && !variableOfRow.ContainsKey(row) && rowOfVariable.TryAdd(found, row))
            variableOfRow.Add(row, found);
    }

    private ReadOnlySpan<int> TermsOf(int row) =>
        model.Constraints[row].Node is var node && Graph.KindOf(node) == NodeKind.Sum ? Graph.OperandsOf(node) : [];

    private ReadOnlySpan<double> FactorsOf(int row) => Graph.NumbersOf(model.Constraints[row].Node);

    private int? Leading(int row) => TermsOf(row).Length > 1 ? Alone(row, 0, 1) : null;

    private int? Trailing(int row) => TermsOf(row).Length is > 1 and var count ? Alone(row, count - 1, count - 2) : null;

    /// <summary>The variable of <c>x == 3</c>. That of <c>x == 0</c> is the row's own node.</summary>
    private int? Pinned(int row)
    {
        int node = TermsOf(row) is [var only] ? only : model.Constraints[row].Node;
        return IsVariable(node) ? Graph.VariableOf(node) : null;
    }

    /// <summary>The variable of a term, unless it is added to another: <c>a + b == total</c> computes neither.</summary>
    private int? Alone(int row, int term, int neighbour)
    {
        var terms = TermsOf(row);
        bool isAdded = IsVariable(terms[neighbour]) && FactorsOf(row)[term] * FactorsOf(row)[neighbour] > 0;
        return IsVariable(terms[term]) && !isAdded ? Graph.VariableOf(terms[term]) : null;
    }

    private bool IsVariable(int node) => Graph.KindOf(node) == NodeKind.Variable;

    private bool IsRelaxedEquation(int row) =>
        Leading(row) is { } variable
        && model.Variables[variable].Subsystem == BoundModel.NoSubsystem
        && FactorsOf(row)[0] == 1;
}
