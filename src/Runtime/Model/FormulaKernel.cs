namespace AlcLang.Runtime.Model;

/// <summary>A kernel that can also state its value as text, which lets a built model be exported.</summary>
/// <param name="formula">Steps that refer to earlier ones by number: <c>Input 0;Number 2;Power 0 1</c> is a square.</param>
/// <param name="hessianPattern">As for <see cref="Kernel"/>.</param>
public abstract class FormulaKernel(string formula, int[] hessianPattern) : Kernel(hessianPattern)
{
    internal string Formula => formula;
}

/// <summary>One link of the chain that <c>prod</c> makes.</summary>
internal sealed class ProductKernel() : FormulaKernel("Input 0;Input 1;Multiply 0 1", [1, 0])
{
    public static readonly ProductKernel Instance = new();

    public override double Value(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants) => inputs[0] * inputs[1];

    public override void Differentiate(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants, Span<double> gradient, Span<double> hessian) =>
        (gradient[0], gradient[1], hessian[0]) = (inputs[1], inputs[0], 1);
}
