using System.Runtime.CompilerServices;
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
    private readonly Lanes[] constants;
    private readonly double[] inputs, firsts, seconds;

    public LaneTape(Tape tape)
    {
        this.tape = tape;
        var sizes = new TapeEvaluator(tape);
        (Values, Adjoints, constants) = (new Lanes[tape.Slots.Length], new Lanes[tape.Slots.Length], new Lanes[tape.Slots.Length]);
        (Partials, Seconds) = (new Lanes[sizes.Partials.Length], new Lanes[sizes.Seconds.Length]);
        (inputs, firsts, seconds) = (new double[Partials.Length], sizes.Partials, sizes.Seconds);
    }

    public Lanes[] Values { get; }

    public Lanes[] Partials { get; }

    public Lanes[] Seconds { get; }

    public Lanes[] Adjoints { get; }

    /// <summary>The coefficients of a sum are its partials, once and for all.</summary>
    public void Load(double[] own, int lane)
    {
        numbers[lane] = own;
        for (int index = tape.DeclaredVariables; index < tape.Slots.Length; index++)
        {
            ref readonly var slot = ref tape.Slots[index];
            if (slot.Kind != SlotKind.Sum)
                continue;
            Put(own.AsSpan(slot.FirstNumber, slot.Edges), Partials.AsSpan(slot.FirstEdge), lane);
            At(ref constants[index], lane) = own[slot.FirstNumber + slot.Edges];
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
                var sum = constants[index];
                for (int edge = slot.FirstEdge; edge < slot.FirstEdge + slot.Edges; edge++)
                    sum += partials[edge] * values[operands[edge]];
                values[index] = sum;
            }

            for (int lane = 0; slot.Kind == SlotKind.Kernel && lane < Lanes.Count; lane++)
            {
                if (Has(mask, lane))
                    At(ref values[index], lane) = tape.Kernels[slot.Subject].Value(Gather(slot, lane), numbers[lane].AsSpan(slot.FirstNumber, slot.Numbers));
            }
        }
    }

    public void Differentiate(in Mask mask)
    {
        foreach (ref readonly var slot in tape.Slots.AsSpan(tape.DeclaredVariables))
        {
            for (int lane = 0; slot.Kind == SlotKind.Kernel && lane < Lanes.Count; lane++)
            {
                if (Has(mask, lane))
                    Differentiate(slot, lane);
            }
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

    private void Differentiate(in Slot slot, int lane)
    {
        var kernel = tape.Kernels[slot.Subject];
        var gradient = firsts.AsSpan(0, slot.Edges);
        var hessian = seconds.AsSpan(0, kernel.HessianPattern.Length / 2);
        kernel.Differentiate(Gather(slot, lane), numbers[lane].AsSpan(slot.FirstNumber, slot.Numbers), gradient, hessian);
        Put(gradient, Partials.AsSpan(slot.FirstEdge), lane);
        Put(hessian, Seconds.AsSpan(slot.FirstSecond), lane);
    }

    [MethodImpl(Inlined)]
    private ReadOnlySpan<double> Gather(in Slot slot, int lane)
    {
        var gathered = inputs.AsSpan(0, slot.Edges);
        for (int k = 0; k < gathered.Length; k++)
            gathered[k] = At(ref Values[tape.Operands[slot.FirstEdge + k]], lane);
        return gathered;
    }
}
