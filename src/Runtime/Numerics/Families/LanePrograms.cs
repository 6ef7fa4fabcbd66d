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

    public void Load(in LaneStore store)
    {
        store.Scale.CopyTo(Scale);
        store.Lower.CopyTo(Lower);
        store.Upper.CopyTo(Upper);
        store.Primal.CopyTo(Primal);
        store.Duals.CopyTo(Duals);
        store.Multiplier.CopyTo(Multiplier);
        objectiveScale = store.ObjectiveScale;
        barrier = store.Barrier;
        convexification = store.Convexification;
    }

    /// <summary>Makes a row of one lane soft, with this right-hand side.</summary>
    public void Pose(int lane, int row, in SoftRow soft)
    {
        At(ref Softness[row], lane) = soft.Softness;
        At(ref Estimate[row], lane) = soft.Estimate;
        int slack = Variables + row;
        At(ref Lower[slack], lane) = At(ref Upper[slack], lane) = At(ref Primal[slack], lane) = soft.Target;
    }

    /// <summary><see cref="InteriorPointSolver.Begin"/> for programs that have an iterate, and whose rows are hard but for the first.</summary>
    public void Resume(int softRows, double goalBarrier)
    {
        var expectedMultiplier = Lanes.One;
        for (int row = 0; row < softRows; row++)
            expectedMultiplier = Larger(expectedMultiplier, Vector.Abs(Estimate[row]));
        rowRegularization = new Lanes(InteriorPointSolver.RowRegularization) / expectedMultiplier;
        objectiveWeight = Lanes.One;

        bool isSettled = goalBarrier <= InteriorPointSolver.SettledBarrier;
        for (int row = softRows; row < Rows; row++)
        {
            Softness[row] = Lanes.Zero;
            Estimate[row] = isSettled ? Multiplier[row] : Lanes.Zero;
        }

        for (int lane = 0; lane < Lanes.Count; lane++)
            At(ref barrier, lane) = Math.Max(goalBarrier, BarrierUpdate.Resumed(At(ref barrier, lane)));
    }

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

    /// <summary>Writes the lanes of the mask back. The others stay as they were before the solve.</summary>
    public void Store(in LaneStore store, in Mask mask)
    {
        Select(mask, Lower, store.Lower);
        Select(mask, Upper, store.Upper);
        Select(mask, Primal, store.Primal);
        Select(mask, Duals, store.Duals);
        Select(mask, Multiplier, store.Multiplier);
        Select(mask, Softness, store.Softness);
        Select(mask, Estimate, store.Estimate);
        store.ObjectiveScale = Vector.ConditionalSelect(mask, objectiveScale, store.ObjectiveScale);
        store.ObjectiveWeight = Vector.ConditionalSelect(mask, objectiveWeight, store.ObjectiveWeight);
        store.RowRegularization = Vector.ConditionalSelect(mask, rowRegularization, store.RowRegularization);
        store.Barrier = Vector.ConditionalSelect(mask, barrier, store.Barrier);
        store.Convexification = Vector.ConditionalSelect(mask, convexification, store.Convexification);
    }

    public Lanes Penalty(int rows)
    {
        var penalty = Lanes.Zero;
        for (int row = 0; row < rows; row++)
            penalty += 0.5 * Softness[row] * (Multiplier[row] - Estimate[row]) * (Multiplier[row] + Estimate[row]);
        return penalty;
    }

    public Lanes SoftViolation(int firstRow)
    {
        var penalty = Lanes.Zero;
        for (int row = firstRow; row < Rows; row++)
            penalty += 0.5 * Softness[row] * Multiplier[row] * Multiplier[row];
        return penalty * objectiveScale;
    }

    [MethodImpl(Inlined)]
    private static void Select(in Mask mask, Lanes[] source, Span<Lanes> target)
    {
        for (int index = 0; index < source.Length; index++)
            target[index] = Vector.ConditionalSelect(mask, source[index], target[index]);
    }
}

/// <summary>What is asked of a soft row.</summary>
internal readonly record struct SoftRow(double Softness, double Estimate, double Target);
