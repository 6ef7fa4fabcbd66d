using System.Runtime.InteropServices;

namespace AlcLang.Runtime.Numerics.Functions;

/// <summary>
/// Joins the derivatives of a tape's kernels into sparse gradients and a sparse Hessian. Every product and its
/// destination is worked out once, here, so that evaluation is a few flat loops.
/// </summary>
internal sealed class ChainRule
{
    private readonly Tape tape;
    private readonly (int Edge, int From, int To)[] gradientProducts;
    private readonly (int Slot, int Second, int End)[] curvatures;
    private readonly List<(int First, int Second, int Entry)> hessianProducts;

    public ChainRule(Tape tape)
    {
        this.tape = tape;
        GradientStarts = new int[tape.Slots.Length + 1];
        GradientVariables = ListGradientVariables(out long products);
        gradientProducts = PlanGradients(products);
        (HessianEntries, curvatures, hessianProducts) = PlanHessian();
    }

    /// <summary>Where the gradient of each slot starts, in <see cref="GradientVariables"/> and in an array of gradients.</summary>
    public int[] GradientStarts { get; }

    public int[] GradientVariables { get; }

    public (int Row, int Column)[] HessianEntries { get; }

    /// <summary>Each adds an edge's partial, times one entry of the gradients, to another.</summary>
    public ReadOnlySpan<(int Edge, int From, int To)> GradientProducts => gradientProducts;

    /// <summary>Each second derivative of a kernel, and where its <see cref="HessianProducts"/> end.</summary>
    public ReadOnlySpan<(int Slot, int Second, int End)> Curvatures => curvatures;

    /// <summary>Each adds a multiple of two entries of the gradients to one of the Hessian.</summary>
    public ReadOnlySpan<(int First, int Second, int Entry)> HessianProducts => CollectionsMarshal.AsSpan(hessianProducts);

    /// <summary>Returns an array for <see cref="Gradients"/> to fill.</summary>
    public double[] NewGradients() => new double[GradientVariables.Length];

    /// <summary>Computes the gradient of every slot from the evaluator's partials.</summary>
    public void Gradients(TapeEvaluator evaluator, double[] gradients)
    {
        Array.Clear(gradients);
        for (int variable = 0; variable < tape.Variables; variable++)
            gradients[GradientStarts[tape.SlotOfVariable(variable)]] = 1;
        double[] partials = evaluator.Partials;
        foreach (var (edge, from, to) in gradientProducts)
        {
            if (partials[edge] != 0)
                gradients[to] += partials[edge] * gradients[from];
        }
    }

    /// <summary>Computes the Hessian of the combination of slots whose adjoints the evaluator holds.</summary>
    public void Hessian(TapeEvaluator evaluator, double[] gradients, Span<double> hessian)
    {
        hessian.Clear();
        double[] adjoints = evaluator.Adjoints, seconds = evaluator.Seconds;
        var products = HessianProducts;
        int next = 0;
        foreach (var (slot, second, end) in curvatures)
        {
            if (adjoints[slot] != 0 && seconds[second] != 0)
            {
                double weight = adjoints[slot] * seconds[second];
                for (; next < end; next++)
                {
                    var product = products[next];
                    hessian[product.Entry] += weight * gradients[product.First] * gradients[product.Second];
                }
            }

            next = end;
        }
    }

    /// <summary>Fills <see cref="GradientStarts"/>, and counts the products.</summary>
    private int[] ListGradientVariables(out long products)
    {
        var variables = new List<int>(tape.Operands.Length + tape.Variables);
        int[] latestSlot = new int[tape.Variables];
        Array.Fill(latestSlot, -1);
        products = 0;
        for (int index = 0; index < tape.Slots.Length; index++)
        {
            ref readonly var slot = ref tape.Slots[index];
            if (slot.Kind is SlotKind.Variable or SlotKind.Lifted)
                variables.Add(slot.Subject);
            foreach (int operand in slot.Kind == SlotKind.Lifted ? [] : tape.OperandsOf(slot))
            {
                products += LengthOf(operand);
                for (int from = GradientStarts[operand]; from < GradientStarts[operand + 1]; from++)
                {
                    int variable = variables[from];
                    if (latestSlot[variable] < index)
                        variables.Add(variable);
                    latestSlot[variable] = index;
                }
            }

            GradientStarts[index + 1] = variables.Count;
        }

        return [.. variables];
    }

    private (int, int, int)[] PlanGradients(long count)
    {
        var products = new (int, int, int)[Math.Min(count, int.MaxValue)];
        int[] placeOf = new int[tape.Variables];
        for (int index = 0, next = 0; index < tape.Slots.Length; index++)
        {
            ref readonly var slot = ref tape.Slots[index];
            for (int place = GradientStarts[index]; place < GradientStarts[index + 1]; place++)
                placeOf[GradientVariables[place]] = place;
            for (int edge = slot.FirstEdge; edge < slot.FirstEdge + slot.Edges && slot.Kind != SlotKind.Lifted; edge++)
            {
                int operand = tape.Operands[edge];
                for (int from = GradientStarts[operand]; from < GradientStarts[operand + 1]; from++)
                    products[next++] = (edge, from, placeOf[GradientVariables[from]]);
            }
        }

        return products;
    }

    private int LengthOf(int slot) => GradientStarts[slot + 1] - GradientStarts[slot];

    private int[] HessianPatternOf(in Slot slot) => slot.Kind == SlotKind.Kernel ? tape.Kernels[slot.Subject].HessianPattern : [];

    /// <summary>The second derivatives of all kernels, and a close upper bound on their products.</summary>
    private (int Pairs, int Products) CountHessian()
    {
        long pairs = 0, products = 0;
        foreach (ref readonly var slot in tape.Slots.AsSpan())
        {
            int[] pattern = HessianPatternOf(slot);
            for (int pair = 0; pair < pattern.Length; pair += 2, pairs++)
            {
                long left = LengthOf(tape.Operands[slot.FirstEdge + pattern[pair]]);
                long right = LengthOf(tape.Operands[slot.FirstEdge + pattern[pair + 1]]);
                products += pattern[pair] == pattern[pair + 1] ? left * (left + 1) / 2 : left * right + Math.Min(left, right);
            }
        }

        return ((int)pairs, (int)Math.Min(products, int.MaxValue));
    }

    private ((int, int)[], (int, int, int)[], List<(int, int, int)>) PlanHessian()
    {
        var (pairCount, mostProducts) = CountHessian();
        var entries = new List<(int, int)>();
        var entryAt = new Dictionary<long, int>();
        var pairs = new (int, int, int)[pairCount];
        var products = new List<(int, int, int)>(mostProducts);
        for (int index = 0, next = 0; index < tape.Slots.Length; index++)
        {
            var slot = tape.Slots[index];
            int[] pattern = HessianPatternOf(slot);
            for (int pair = 0; pair < pattern.Length; pair += 2)
            {
                int left = tape.Operands[slot.FirstEdge + pattern[pair]], right = tape.Operands[slot.FirstEdge + pattern[pair + 1]];
                bool mixed = pattern[pair] != pattern[pair + 1];
                for (int first = GradientStarts[left]; first < GradientStarts[left + 1]; first++)
                {
                    for (int second = mixed ? GradientStarts[right] : first; second < GradientStarts[right + 1]; second++)
                    {
                        products.Add((first, second, EntryOf(GradientVariables[first], GradientVariables[second])));

                        // A mixed derivative and its mirror image both land on the diagonal.
                        if (mixed && GradientVariables[first] == GradientVariables[second])
                            products.Add(products[^1]);
                    }
                }

                pairs[next++] = (index, slot.FirstSecond + pair / 2, products.Count);
            }
        }

        return ([.. entries], pairs, products);

        int EntryOf(int first, int second)
        {
            int row = Math.Max(first, second), column = Math.Min(first, second);
            long key = (long)row * tape.Variables + column;
            if (!entryAt.TryGetValue(key, out int entry))
            {
                entryAt.Add(key, entry = entries.Count);
                entries.Add((row, column));
            }

            return entry;
        }
    }
}
