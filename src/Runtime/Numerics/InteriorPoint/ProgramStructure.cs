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
        List<(int Row, int Column)> entries = [];
        for (int index = 0; index < size; index++)
            entries.Add((index, index));
        entries.AddRange(ChainRule.HessianEntries);
        FirstQuadratic = entries.Count;
        entries.AddRange(quadraticEntries);
        FirstJacobian = entries.Count;
        for (int row = 0; row < tape.Rows.Length; row++)
        {
            int slot = tape.Rows[row];
            for (int place = ChainRule.GradientStarts[slot]; place < ChainRule.GradientStarts[slot + 1]; place++)
                entries.Add((tape.Variables + row, ChainRule.GradientVariables[place]));
        }

        Pattern = new SymmetricPattern(size, new int[entries.Count], new int[entries.Count]);
        for (int entry = 0; entry < entries.Count; entry++)
            (Pattern.Rows[entry], Pattern.Columns[entry]) = entries[entry];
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
}
