namespace AlcLang.Runtime.Model;

/// <summary>The largest of its inputs. At a tie it has the derivative of the first of them.</summary>
internal sealed class LargestKernel(int count) : FormulaKernel(FormulaOf(count), [])
{
    public override double Value(ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants)
    {
        double largest = double.NegativeInfinity;
        foreach (double input in inputs)
            largest = Math.Max(largest, input);
        return largest;
    }

    public override void Differentiate(
        ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants, Span<double> gradient, Span<double> hessian)
    {
        int taken = 0;
        for (int input = 0; input < inputs.Length; input++)
        {
            gradient[input] = 0;
            if (inputs[input] > inputs[taken])
                taken = input;
        }

        gradient[taken] = 1;
    }

    // Each step joins the two oldest that are left, which keeps the tree shallow.
    private static string FormulaOf(int count) => Model.Formula.Write([
        .. Enumerable.Range(0, count).Select(input => new FormulaStep(Operation.Input, [], input)),
        .. Enumerable.Range(0, count - 1).Select(pair => new FormulaStep(Operation.Max, [2 * pair, 2 * pair + 1], 0)),
    ]);
}
