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
    public int EndPort => FirstPort + Ports;

    /// <summary>Its part of an array that has an entry for each port.</summary>
    public Span<T> PortsOf<T>(T[] all) => all.AsSpan(FirstPort, Ports);

    public Span<double> StiffnessOf(double[] all) => all.AsSpan(FirstStiffness, Ports * Ports);

    public Span<double> FrozenOf(double[] all) => all.AsSpan(FirstFrozen, Slice?.FrozenCount ?? 0);
}
