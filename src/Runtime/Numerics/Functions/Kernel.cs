using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Model;

/// <summary>
/// A smooth function of a few inputs with its first and second derivatives: the body of one loop of a model.
/// Every element of the loop applies the same kernel to its own inputs and constants.
/// </summary>
public abstract class Kernel
{
    /// <summary>Creates a kernel.</summary>
    /// <param name="hessianPattern">
    /// The second derivatives that may be nonzero, as consecutive pairs of input positions. Each unordered pair stands once.
    /// </param>
    protected Kernel(int[] hessianPattern) => HessianPattern = hessianPattern;

    internal int[] HessianPattern { get; }

    /// <summary>Whether values come from an outside analysis, so that calls are dear and derivatives inexact.</summary>
    internal virtual bool IsAnalysis => false;

    /// <summary>Why the latest value that was NaN was so, where the kernel knows.</summary>
    internal virtual string? LastFailure => null;

    /// <summary>Returns the value, or NaN where there is none.</summary>
    public abstract double Value(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants);

    /// <summary>Writes one first derivative for each input, and one second derivative for each pair of the pattern.</summary>
    public abstract void Differentiate(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants, Span<double> gradient, Span<double> hessian);

    /// <summary>
    /// The kernel that one place in one subproblem uses. A kernel that learns as it goes returns a new object, so
    /// that results do not depend on which subproblem ran first.
    /// </summary>
    /// <param name="site">What is known of the inputs there, and who is asking.</param>
    internal virtual Kernel At(CallSite site) => this;
}
