using System.Numerics;
using System.Runtime.CompilerServices;
using AlcLang.Runtime.Numerics.InteriorPoint;
using static AlcLang.Runtime.Numerics.Families.LaneArithmetic;
using Lanes = System.Numerics.Vector<double>;
using Mask = System.Numerics.Vector<long>;

namespace AlcLang.Runtime.Numerics.Families;

/// <summary>Working copies of programs of one structure, one in each lane. The names are those of <see cref="NonlinearProgram"/>.</summary>
internal sealed class LanePrograms(ProgramStructure structure)
{
    private Lanes objectiveScale, objectiveWeight, rowRegularization, barrier, convexification;

    public int Variables { get; } = structure.Tape.Variables;

    public int Rows { get; } = structure.Tape.Rows.Length;

    public int Size { get; } = structure.Pattern.Size;

    public Lanes[] Scale { get; } = new Lanes[structure.Pattern.Size];

    public Lanes[] Lower { get; } = new Lanes[structure.Pattern.Size];

    public Lanes[] Upper { get; } = new Lanes[structure.Pattern.Size];

    public Lanes[] Primal { get; } = new Lanes[structure.Pattern.Size];

    /// <summary>Those of the lower bounds, then those of the upper ones.</summary>
    public Lanes[] Duals { get; } = new Lanes[2 * structure.Pattern.Size];

    public Lanes[] Multiplier { get; } = new Lanes[structure.Tape.Rows.Length];

    public Lanes[] Softness { get; } = new Lanes[structure.Tape.Rows.Length];

    public Lanes[] Estimate { get; } = new Lanes[structure.Tape.Rows.Length];

    /// <summary>What the tape's objective is multiplied by.</summary>
    public Lanes ObjectiveFactor => objectiveWeight / objectiveScale;

    public ref Lanes Barrier => ref barrier;

    public ref Lanes Convexification => ref convexification;

    [MethodImpl(Inlined)]
    public Mask IsPinned(int index) => Vector.Equals(Lower[index], Upper[index]);

    [MethodImpl(Inlined)]
    public Lanes SoftnessOf(int row) =>
        Vector.ConditionalSelect(Vector.GreaterThan(Softness[row], Lanes.Zero), Softness[row], rowRegularization * Vector.SquareRoot(barrier));

    public void Load(NonlinearProgram program, int lane)
    {
        Put(program.Scale, Scale, lane);
        Put(program.Lower, Lower, lane);
        Put(program.Upper, Upper, lane);
        Put(program.Primal, Primal, lane);
        Put(program.LowerDual, Duals, lane);
        Put(program.UpperDual, Duals.AsSpan(Size), lane);
        Put(program.Multiplier, Multiplier, lane);
        Put(program.Softness, Softness, lane);
        Put(program.Estimate, Estimate, lane);
        At(ref objectiveScale, lane) = program.ObjectiveScale;
        At(ref objectiveWeight, lane) = program.ObjectiveWeight;
        At(ref rowRegularization, lane) = program.RowRegularization;
        At(ref barrier, lane) = program.Barrier;
        At(ref convexification, lane) = program.Convexification;
    }

    /// <summary>Gives a program its lane's iterate, and what has become of its cautious rows.</summary>
    public void Store(NonlinearProgram program, int lane, int cautiousRows)
    {
        Take(Primal, lane, program.Primal);
        Take(Duals, lane, program.LowerDual);
        Take(Duals.AsSpan(Size), lane, program.UpperDual);
        Take(Multiplier, lane, program.Multiplier);
        Take(Estimate, lane, program.Estimate.AsSpan(0, cautiousRows));
        for (int row = 0; row < cautiousRows; row++)
            program.Pin(row, program.Primal[Variables + row]);
        program.Barrier = At(ref barrier, lane);
        program.Convexification = At(ref convexification, lane);
    }
}
