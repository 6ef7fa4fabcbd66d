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

    /// <summary>Whether values come from an outside analysis, so that each is a dear call.</summary>
    internal virtual bool IsAnalysis => false;

    /// <summary>Whether its first derivatives have errors that a verdict must allow for.</summary>
    internal virtual bool IsInexact => false;

    /// <summary>Why the latest value that was NaN was so, where the kernel knows.</summary>
    internal virtual string? LastFailure => null;

    /// <summary>Returns the value, or NaN where there is none.</summary>
    public abstract double Value(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants);

    /// <summary>Writes one first derivative for each input, and one second derivative for each pair of the pattern.</summary>
    public abstract void Differentiate(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants, Span<double> gradient, Span<double> hessian);

    /// <summary>The likely error of one of the first derivatives that were last written.</summary>
    internal virtual double SlopeError(int input) => 0;
}
