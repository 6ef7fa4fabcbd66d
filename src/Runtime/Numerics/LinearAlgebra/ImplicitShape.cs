namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>
/// The pattern of a sparse saddle-point matrix K that stands for a dense one: minus the block of K's inverse at its ports.
/// </summary>
/// <param name="Pattern">K's.</param>
/// <param name="FirstPort">The index of the first port. As many eigenvalues of K are positive.</param>
/// <param name="Ports">How many there are.</param>
internal sealed record ImplicitShape(SymmetricPattern Pattern, int FirstPort, int Ports)
{
    public int Negative => Pattern.Size - FirstPort;

    public AssemblyTree Tree => field ??= new AssemblyTree(Pattern, new bool[Pattern.Size]);
}
