using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>
/// What programs of one shape have in common: the tape, the pattern of the KKT matrix, and a solver for each thread.
/// </summary>
internal sealed class ProgramStructure
{
    // Dense factors pivot for stability and need no ordering, but their cost grows with the cube of the size.
    private const int LargestDense = 48;

    private readonly AssemblyTree? sparse;
    private readonly SymmetricFactorization? bordered;
    private readonly InteriorPointSolver?[] solvers;

    /// <param name="tape">The functions.</param>
    /// <param name="equalities">Which rows are hard equalities, and so have nothing on the diagonal.</param>
    /// <param name="quadraticEntries">The pattern of a <see cref="QuadraticTerm"/> in the objective, if any.</param>
    /// <param name="threads">How many threads may solve its programs at once.</param>
    /// <param name="implicitPart">That of the quadratic term, if any. There is then one program, and one thread.</param>
    public ProgramStructure(Tape tape, bool[] equalities, (int Row, int Column)[] quadraticEntries, int threads, ImplicitSum? implicitPart = null)
    {
        Tape = tape;
        solvers = new InteriorPointSolver?[threads];
        ChainRule = new ChainRule(tape);
        int size = tape.Variables + tape.Rows.Length;
        FirstQuadratic = size + ChainRule.HessianEntries.Length;
        FirstJacobian = FirstQuadratic + quadraticEntries.Length;
        Pattern = ListEntries(size, quadraticEntries);
        if (implicitPart is not null)
            bordered = new BorderedFactorization(Pattern, [.. new bool[tape.Variables], .. equalities], implicitPart);
        else if (IsSparse)
            sparse = new AssemblyTree(Pattern, [.. new bool[tape.Variables], .. equalities]);
    }

    public Tape Tape { get; }

    public ChainRule ChainRule { get; }

    /// <summary>The diagonal, then the tape's Hessian, the quadratic term, and the Jacobian by rows.</summary>
    public SymmetricPattern Pattern { get; }

    public bool IsSparse => Pattern.Size > LargestDense;

    public int FirstQuadratic { get; }

    public int FirstJacobian { get; }

    public InteriorPointSolver SolverFor(int thread) => solvers[thread] ??= new InteriorPointSolver(this);

    public SymmetricFactorization NewFactorization() =>
        bordered ?? (sparse is null ? new DenseFactorization(Pattern) : new SparseFactorization(sparse));

    private SymmetricPattern ListEntries(int size, (int Row, int Column)[] quadraticEntries)
    {
        int[] starts = ChainRule.GradientStarts;
        int count = FirstJacobian, next = 0;
        foreach (int slot in Tape.Rows)
            count += starts[slot + 1] - starts[slot];

        int[] rows = new int[count], columns = new int[count];
        for (; next < size; next++)
            rows[next] = columns[next] = next;
        foreach (var entry in ChainRule.HessianEntries)
            (rows[next], columns[next++]) = entry;
        foreach (var entry in quadraticEntries)
            (rows[next], columns[next++]) = entry;
        for (int row = 0; row < Tape.Rows.Length; row++)
        {
            for (int place = starts[Tape.Rows[row]]; place < starts[Tape.Rows[row] + 1]; place++)
                (rows[next], columns[next++]) = (Tape.Variables + row, ChainRule.GradientVariables[place]);
        }

        return new SymmetricPattern(size, rows, columns);
    }
}
