using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Subproblems.Layout;

/// <summary>One subproblem.</summary>
/// <param name="Variables">Its copies and local variables, without the fixed ones.</param>
/// <param name="Constraints">Its own constraints.</param>
/// <param name="Objective">Its own objective, as a minimization.</param>
/// <param name="FirstPort">Where its ports start.</param>
/// <param name="Ports">How many ports it has.</param>
/// <param name="FirstStiffness">Where its square of sensitivities starts.</param>
/// <param name="FirstFrozen">Where the frozen numbers of its slice start.</param>
/// <param name="Slice">What it sees of the coupling functions, in block coordinate descent.</param>
internal sealed record Block(
    int[] Variables, int[] Constraints, Term[] Objective, int FirstPort, int Ports, int FirstStiffness, int FirstFrozen, CouplingSlice? Slice)
{
    // Below this a dense stiffness takes under a millisecond, and has better pivots.
    private const int FewestWidePorts = 128;

    // In the steps of dense elimination: the master problem factors each row of a wide block in each of its iterations.
    private const double WorkOfSparseRow = 5000;

    public int EndPort => FirstPort + Ports;

    /// <summary>About that of its KKT matrix.</summary>
    public int Size => Variables.Length + Constraints.Length + Ports;

    /// <summary>
    /// Whether its stiffness is left implicit, as the sparse matrix in whose inverse it lies. The work on a dense one
    /// grows with the cube of the ports, and that on a sparse one about as the whole subproblem.
    /// </summary>
    public bool IsWide => Ports >= FewestWidePorts && (double)Ports * Ports * Ports > WorkOfSparseRow * Size;

    public int StiffnessCount => IsWide ? 0 : Ports * Ports;

    /// <summary>Its part of an array that has an entry for each port.</summary>
    public Span<T> PortsOf<T>(T[] all) => all.AsSpan(FirstPort, Ports);

    public Span<double> StiffnessOf(double[] all) => all.AsSpan(FirstStiffness, StiffnessCount);

    public Span<double> FrozenOf(double[] all) => all.AsSpan(FirstFrozen, Slice?.FrozenCount ?? 0);
}
