using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AlcLang.Runtime.Numerics.Functions;
using static AlcLang.Runtime.Numerics.Families.LaneArithmetic;
using Lanes = System.Numerics.Vector<double>;
using Mask = System.Numerics.Vector<long>;

namespace AlcLang.Runtime.Numerics.Families;

/// <summary>
/// A <see cref="TapeEvaluator"/> for lanes, with the lifted variables free. Kernels take one lane at a time, and lanes
/// outside the mask keep what theirs last gave.
/// </summary>
internal sealed class LaneTape
{
    private readonly Tape tape;
    private readonly double[][] numbers = new double[Lanes.Count][];

    // For each coefficient and constant of a sum, where it lies among a program's numbers, and its place in the partials.
    private readonly (int Number, int Place)[] sumNumbers;
    private readonly double[] inputs, firsts, seconds;

    public LaneTape(Tape tape)
    {
        this.tape = tape;
        var sizes = new TapeEvaluator(tape);
        (Values, Adjoints) = (new Lanes[tape.Slots.Length], new Lanes[tape.Slots.Length]);
        (Partials, Seconds) = (new Lanes[tape.Operands.Length + tape.Slots.Length], new Lanes[sizes.Seconds.Length]);
        (inputs, firsts, seconds) = (new double[tape.Operands.Length], sizes.Partials, sizes.Seconds);
        sumNumbers = ListSumNumbers(tape);
    }

    public Lanes[] Values { get; }

    /// <summary>For each edge; and then, for each slot that is a sum, its constant.</summary>
    public Lanes[] Partials { get; }

    public Lanes[] Seconds { get; }

    public Lanes[] Adjoints { get; }

    public void Admit(double[] own, int lane) => numbers[lane] = own;

    /// <summary>The coefficients of a sum are its partials, once and for all.</summary>
    public void LoadSums(in Mask mask)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            if (!Has(mask, lane))
                continue;
            double[] own = numbers[lane];
            Span<double> partials = MemoryMarshal.Cast<Lanes, double>(Partials.AsSpan())[lane..];
            foreach (var (number, place) in sumNumbers)
                partials[place * Lanes.Count] = own[number];
        }
    }

    public void Evaluate(in Mask mask)
    {
        Lanes[] values = Values, partials = Partials;
        int[] operands = tape.Operands;
        for (int index = tape.DeclaredVariables; index < tape.Slots.Length; index++)
        {
            ref readonly var slot = ref tape.Slots[index];
            if (slot.Kind == SlotKind.Sum)
            {
                var sum = partials[operands.Length + index];
                for (int edge = slot.FirstEdge; edge < slot.FirstEdge + slot.Edges; edge++)
                    sum += partials[edge] * values[operands[edge]];
                values[index] = sum;
            }
            else if (slot.Kind == SlotKind.Kernel)
            {
                Evaluate(slot, mask, MemoryMarshal.Cast<Lanes, double>(values.AsSpan(index, 1)));
            }
        }
    }

    public void Differentiate(in Mask mask)
    {
        foreach (ref readonly var slot in tape.Slots.AsSpan(tape.DeclaredVariables))
        {
            if (slot.Kind == SlotKind.Kernel)
                Differentiate(slot, mask);
        }
    }

    public void Reverse()
    {
        Lanes[] adjoints = Adjoints, partials = Partials;
        int[] operands = tape.Operands;
        for (int index = tape.Slots.Length - 1; index >= tape.DeclaredVariables; index--)
        {
            var adjoint = adjoints[index];
            for (int edge = tape.Slots[index].FirstEdge, end = edge + tape.Slots[index].Edges; edge < end; edge++)
                adjoints[operands[edge]] += adjoint * partials[edge];
        }
    }

    private static (int, int)[] ListSumNumbers(Tape tape)
    {
        List<(int, int)> places = [];
        for (int index = 0; index < tape.Slots.Length; index++)
        {
            var slot = tape.Slots[index];
            if (slot.Kind != SlotKind.Sum)
                continue;
            for (int k = 0; k < slot.Edges; k++)
                places.Add((slot.FirstNumber + k, slot.FirstEdge + k));
            places.Add((slot.FirstNumber + slot.Edges, tape.Operands.Length + index));
        }

        return [.. places];
    }

    private void Evaluate(in Slot slot, in Mask mask, Span<double> results)
    {
        var kernel = tape.Kernels[slot.Subject];
        var operands = tape.OperandsOf(slot);
        ReadOnlySpan<double> values = MemoryMarshal.Cast<Lanes, double>(Values.AsSpan());
        var gathered = inputs.AsSpan(0, operands.Length);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            if (!Has(mask, lane))
                continue;
            Gather(values, operands, lane, gathered);
            results[lane] = kernel.Value(gathered, numbers[lane].AsSpan(slot.FirstNumber, slot.Numbers));
        }
    }

    private void Differentiate(in Slot slot, in Mask mask)
    {
        var kernel = tape.Kernels[slot.Subject];
        var operands = tape.OperandsOf(slot);
        ReadOnlySpan<double> values = MemoryMarshal.Cast<Lanes, double>(Values.AsSpan());
        Span<double> gathered = inputs.AsSpan(0, operands.Length), gradient = firsts.AsSpan(0, operands.Length);
        var hessian = seconds.AsSpan(0, kernel.HessianPattern.Length / 2);
        Span<Lanes> partials = Partials.AsSpan(slot.FirstEdge), curvatures = Seconds.AsSpan(slot.FirstSecond);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            if (!Has(mask, lane))
                continue;
            Gather(values, operands, lane, gathered);
            kernel.Differentiate(gathered, numbers[lane].AsSpan(slot.FirstNumber, slot.Numbers), gradient, hessian);
            Put(gradient, partials, lane);
            Put(hessian, curvatures, lane);
        }
    }

    [MethodImpl(Inlined)]
    private static void Gather(ReadOnlySpan<double> values, ReadOnlySpan<int> operands, int lane, Span<double> gathered)
    {
        for (int k = 0; k < operands.Length; k++)
            gathered[k] = values[operands[k] * Lanes.Count + lane];
    }
}
