using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Numerics.Functions;

/// <summary>
/// The functions of one subproblem as a list of slots, each computed from earlier ones. The first slots are the
/// variables. A tape holds no numbers, so the members of a family share one, with its sparsity and work space.
/// </summary>
internal sealed class Tape
{
    private int? hash;
    private bool? isInexact;

    public required int DeclaredVariables { get; init; }

    public required Slot[] Slots { get; init; }

    /// <summary>The operands of all slots; a position here is an edge.</summary>
    public required int[] Operands { get; init; }

    public required Kernel[] Kernels { get; init; }

    public required int Objective { get; init; }

    /// <summary>The slot of each row. The last rows define the lifted variables.</summary>
    public required int[] Rows { get; init; }

    /// <summary>The slot of each lifted variable. They are numbered after the declared ones.</summary>
    public required int[] Lifted { get; init; }

    public bool IsInexact => isInexact ??= Array.Exists(Kernels, kernel => kernel.IsInexact);

    public int Variables => DeclaredVariables + Lifted.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotOfVariable(int variable) => variable < DeclaredVariables ? variable : Lifted[variable - DeclaredVariables];

    public ReadOnlySpan<int> OperandsOf(in Slot slot) => Operands.AsSpan(slot.FirstEdge, slot.Edges);

    public int Hash() => hash ??= ComputeHash();

    public bool Matches(Tape other) => other == this || Matches(other.DeclaredVariables, other.Objective, other.Slots, other.Operands, other.Rows, other.Kernels);

    public bool Matches(int variables, int objective, ReadOnlySpan<Slot> slots, ReadOnlySpan<int> operands, ReadOnlySpan<int> rows, ReadOnlySpan<Kernel> kernels) =>
        DeclaredVariables == variables
        && Objective == objective
        && MemoryMarshal.AsBytes(slots).SequenceEqual(MemoryMarshal.AsBytes(Slots.AsSpan()))
        && operands.SequenceEqual(Operands)
        && rows.SequenceEqual(Rows)
        && kernels.SequenceEqual(Kernels);

    private int ComputeHash()
    {
        var combined = new HashCode();
        combined.AddBytes(MemoryMarshal.AsBytes(Operands.AsSpan()));
        foreach (var kernel in Kernels)
            combined.Add(kernel);
        return combined.ToHashCode();
    }
}

internal enum SlotKind
{
    Variable,
    Sum,
    Kernel,

    /// <summary>
    /// A variable that an equality ties to its one operand. It stands in for an operand that depends on so many
    /// variables that the derivatives of what reads it would be dense.
    /// </summary>
    Lifted,
}

/// <summary>One step of a tape.</summary>
/// <param name="Kind">What it computes.</param>
/// <param name="Subject">The index of its variable or kernel.</param>
/// <param name="FirstEdge">Where its operands start.</param>
/// <param name="Edges">How many operands it has.</param>
/// <param name="FirstNumber">Where a kernel's constants start; or a sum's coefficients, which its constant follows.</param>
/// <param name="Numbers">How many numbers it has.</param>
/// <param name="FirstSecond">Where a kernel's second derivatives start.</param>
/// <param name="Line">A kernel's source line.</param>
internal readonly record struct Slot(SlotKind Kind, int Subject, int FirstEdge, int Edges, int FirstNumber, int Numbers, int FirstSecond, int Line);

/// <summary>A node of a graph, or a slot of a tape, times a coefficient.</summary>
internal readonly record struct Term(int Node, double Coefficient);
