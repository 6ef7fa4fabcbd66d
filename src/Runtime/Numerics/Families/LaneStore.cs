using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AlcLang.Runtime.Numerics.InteriorPoint;
using static AlcLang.Runtime.Numerics.Families.LaneArithmetic;
using Lanes = System.Numerics.Vector<double>;

namespace AlcLang.Runtime.Numerics.Families;

/// <summary>
/// Where programs of one structure rest between solves, one in each lane of a single array. A solver copies them as whole
/// vectors, and a vast family leaves the collector few objects. The names are those of <see cref="NonlinearProgram"/>.
/// </summary>
internal readonly struct LaneStore
{
    // The objective's weight, and the rows' regularization.
    private const int OtherScalars = 2;

    // The state, in the order in which a program saves it; the state that is kept; and then the rest.
    private readonly double[] numbers;
    private readonly int size, rows, state;

    public LaneStore(ProgramStructure structure)
    {
        (size, rows) = (structure.Pattern.Size, structure.Tape.Rows.Length);
        state = NonlinearProgram.StateLengthOf(size, rows);
        numbers = new double[(2 * state + 3 * size + 2 * rows + OtherScalars) * LaneSolver.Width];
    }

    public Span<Lanes> Primal => Part(0, size);

    /// <summary>Those of the lower bounds, then those of the upper ones.</summary>
    public Span<Lanes> Duals => Part(size, 2 * size);

    public Span<Lanes> Multiplier => Part(3 * size, rows);

    public ref Lanes ObjectiveScale => ref Part(0, state)[^3];

    public ref Lanes Barrier => ref Part(0, state)[^2];

    public ref Lanes Convexification => ref Part(0, state)[^1];

    public Span<Lanes> Scale => Part(2 * state, size);

    public Span<Lanes> Lower => Part(2 * state + size, size);

    public Span<Lanes> Upper => Part(2 * state + 2 * size, size);

    public Span<Lanes> Softness => Part(2 * state + 3 * size, rows);

    public Span<Lanes> Estimate => Part(2 * state + 3 * size + rows, rows);

    public ref Lanes ObjectiveWeight => ref MemoryMarshal.Cast<double, Lanes>(numbers.AsSpan())[^2];

    public ref Lanes RowRegularization => ref MemoryMarshal.Cast<double, Lanes>(numbers.AsSpan())[^1];

    private Span<Lanes> Kept => Part(state, state);

    /// <summary>Whether a lane has an iterate, for this unit of the objective.</summary>
    public bool HasIterate(int lane, double objectiveScale) => At(ref Barrier, lane) > 0 && At(ref ObjectiveScale, lane) == objectiveScale;

    public void Keep() => Part(0, state).CopyTo(Kept);

    public void Revert() => Kept.CopyTo(Part(0, state));

    public void Write(NonlinearProgram program, int lane)
    {
        Put(program.Primal, Primal, lane);
        Put(program.LowerDual, Duals, lane);
        Put(program.UpperDual, Duals[size..], lane);
        Put(program.Multiplier, Multiplier, lane);
        Put(program.Kept, Kept, lane);
        Put(program.Scale, Scale, lane);
        Put(program.Lower, Lower, lane);
        Put(program.Upper, Upper, lane);
        Put(program.Softness, Softness, lane);
        Put(program.Estimate, Estimate, lane);
        At(ref ObjectiveScale, lane) = program.ObjectiveScale;
        At(ref Barrier, lane) = program.Barrier;
        At(ref Convexification, lane) = program.Convexification;
        At(ref ObjectiveWeight, lane) = program.ObjectiveWeight;
        At(ref RowRegularization, lane) = program.RowRegularization;
    }

    public void Read(NonlinearProgram program, int lane)
    {
        Take(Primal, lane, program.Primal);
        Take(Duals, lane, program.LowerDual);
        Take(Duals[size..], lane, program.UpperDual);
        Take(Multiplier, lane, program.Multiplier);
        Take(Kept, lane, program.Kept);
        Take(Scale, lane, program.Scale);
        Take(Lower, lane, program.Lower);
        Take(Upper, lane, program.Upper);
        Take(Softness, lane, program.Softness);
        Take(Estimate, lane, program.Estimate);
        program.ObjectiveScale = At(ref ObjectiveScale, lane);
        program.Barrier = At(ref Barrier, lane);
        program.Convexification = At(ref Convexification, lane);
        program.ObjectiveWeight = At(ref ObjectiveWeight, lane);
        program.RowRegularization = At(ref RowRegularization, lane);
    }

    [MethodImpl(Inlined)]
    private Span<Lanes> Part(int first, int length) => MemoryMarshal.Cast<double, Lanes>(numbers.AsSpan()).Slice(first, length);
}
