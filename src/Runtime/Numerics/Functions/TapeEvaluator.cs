using System.Runtime.CompilerServices;

namespace AlcLang.Runtime.Numerics.Functions;

/// <summary>The work space in which one thread runs a tape: the value of each slot, and its derivatives by its operands.</summary>
internal sealed class TapeEvaluator
{
    private readonly double[] inputs;

    public TapeEvaluator(Tape tape)
    {
        Tape = tape;
        Values = new double[tape.Slots.Length];
        Adjoints = new double[tape.Slots.Length];
        Partials = new double[tape.Operands.Length];
        int widest = 0, seconds = 0;
        foreach (var slot in tape.Slots)
        {
            if (slot.Kind == SlotKind.Kernel)
                (widest, seconds) = (Math.Max(widest, slot.Edges), slot.FirstSecond + tape.Kernels[slot.Subject].HessianPattern.Length / 2);
        }

        inputs = new double[widest];
        Seconds = new double[seconds];
    }

    public Tape Tape { get; }

    /// <summary>The value of each slot. The caller sets those of the variables.</summary>
    public double[] Values { get; }

    /// <summary>For each edge, the derivative of its slot by its operand.</summary>
    public double[] Partials { get; }

    /// <summary>The second derivatives of the kernels.</summary>
    public double[] Seconds { get; }

    /// <summary>The caller seeds these, and <see cref="Reverse"/> carries them to the variables.</summary>
    public double[] Adjoints { get; }

    /// <summary>Three more numbers for each slot, for the sweeps of <see cref="Magnitudes"/>.</summary>
    public double[][] Scratch => field ??= [new double[Values.Length], new double[Values.Length], new double[Values.Length]];

    /// <summary>How many points have been evaluated.</summary>
    public long Evaluations { get; private set; }

    /// <summary>Computes every slot. With <paramref name="liftedAreFree"/>, lifted variables keep the values that the caller set.</summary>
    public void Evaluate(double[] numbers, bool liftedAreFree = false)
    {
        var slots = Tape.Slots;
        int[] operands = Tape.Operands;
        double[] values = Values;
        Evaluations++;
        for (int index = Tape.DeclaredVariables; index < slots.Length; index++)
        {
            ref readonly var slot = ref slots[index];
            if (slot.Kind == SlotKind.Sum)
            {
                double sum = numbers[slot.FirstNumber + slot.Edges];
                for (int k = 0; k < slot.Edges; k++)
                    sum += numbers[slot.FirstNumber + k] * values[operands[slot.FirstEdge + k]];
                values[index] = sum;
            }
            else if (slot.Kind == SlotKind.Kernel)
            {
                values[index] = Tape.Kernels[slot.Subject].Value(Gather(slot), numbers.AsSpan(slot.FirstNumber, slot.Numbers));
            }
            else if (!liftedAreFree)
            {
                values[index] = values[operands[slot.FirstEdge]];
            }
        }
    }

    /// <summary>Computes <see cref="Partials"/> and <see cref="Seconds"/> at the point last evaluated.</summary>
    public void Differentiate(double[] numbers, bool liftedAreFree = false)
    {
        var slots = Tape.Slots;
        double[] partials = Partials;
        for (int index = Tape.DeclaredVariables; index < slots.Length; index++)
        {
            ref readonly var slot = ref slots[index];
            if (slot.Kind == SlotKind.Sum)
            {
                for (int k = 0; k < slot.Edges; k++)
                    partials[slot.FirstEdge + k] = numbers[slot.FirstNumber + k];
            }
            else if (slot.Kind == SlotKind.Kernel)
            {
                var kernel = Tape.Kernels[slot.Subject];
                kernel.Differentiate(
                    Gather(slot),
                    numbers.AsSpan(slot.FirstNumber, slot.Numbers),
                    partials.AsSpan(slot.FirstEdge, slot.Edges),
                    Seconds.AsSpan(slot.FirstSecond, kernel.HessianPattern.Length / 2));
            }
            else
            {
                partials[slot.FirstEdge] = liftedAreFree ? 0 : 1;
            }
        }
    }

    /// <summary>The reverse sweep. A zero factor ends a path, so that the NaN of an untaken branch goes nowhere.</summary>
    public void Reverse()
    {
        var slots = Tape.Slots;
        int[] operands = Tape.Operands;
        double[] adjoints = Adjoints, partials = Partials;
        for (int index = slots.Length - 1; index >= Tape.DeclaredVariables; index--)
        {
            double adjoint = adjoints[index];
            if (adjoint == 0)
                continue;
            for (int edge = slots[index].FirstEdge, end = edge + slots[index].Edges; edge < end; edge++)
            {
                if (partials[edge] != 0)
                    adjoints[operands[edge]] += adjoint * partials[edge];
            }
        }
    }

    /// <summary>After <see cref="Reverse"/>, the first kernel that counts and has a second derivative that is not finite, or -1.</summary>
    public int FirstInfiniteCurvature()
    {
        for (int index = 0; index < Tape.Slots.Length; index++)
        {
            var slot = Tape.Slots[index];
            int[] pattern = slot.Kind == SlotKind.Kernel && Adjoints[index] != 0 ? Tape.Kernels[slot.Subject].HessianPattern : [];
            for (int pair = 0; pair < pattern.Length; pair += 2)
            {
                if (!double.IsFinite(Seconds[slot.FirstSecond + pair / 2]) && Moves(slot, pattern[pair]) && Moves(slot, pattern[pair + 1]))
                    return index;
            }
        }

        return -1;

        bool Moves(in Slot slot, int input) => Tape.Slots[Tape.Operands[slot.FirstEdge + input]] is not { Kind: SlotKind.Sum, Edges: 0 };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> Gather(in Slot slot)
    {
        var gathered = inputs.AsSpan(0, slot.Edges);
        for (int k = 0; k < gathered.Length; k++)
            gathered[k] = Values[Tape.Operands[slot.FirstEdge + k]];
        return gathered;
    }
}
