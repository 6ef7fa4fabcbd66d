using System.Numerics;
using System.Runtime.CompilerServices;
using static AlcLang.Runtime.Numerics.Families.LaneArithmetic;
using Barrier = AlcLang.Runtime.Numerics.InteriorPoint.Barrier;
using Lanes = System.Numerics.Vector<double>;
using Mask = System.Numerics.Vector<long>;

namespace AlcLang.Runtime.Numerics.Families;

/// <summary><see cref="Barrier"/> for lanes. It goes through the bounds that any lane has.</summary>
internal sealed class LaneBarrier(LanePrograms programs)
{
    private readonly Side[] all = new Side[2 * programs.Size];
    private int count;

    /// <summary>The gradient of the barrier, for a parameter of 1.</summary>
    public Lanes[] Gradient { get; } = new Lanes[programs.Size];

    /// <summary>The duals over their distances.</summary>
    public Lanes[] Curvature { get; } = new Lanes[programs.Size];

    /// <summary>What the duals and the damping add to the gradient of the Lagrangian.</summary>
    public Lanes[] Force { get; } = new Lanes[programs.Size];

    private ReadOnlySpan<Side> Sides => all.AsSpan(0, count);

    /// <summary>Lists the bounds of programs that have just been loaded.</summary>
    public void Load(in Mask mask)
    {
        count = 0;
        for (int index = 0; index < programs.Size; index++)
        {
            var isFree = mask & ~programs.IsPinned(index);
            Mask hasLower = isFree & AreFinite(programs.Lower[index]), hasUpper = isFree & AreFinite(programs.Upper[index]);
            Add(index, index, programs.Lower[index], hasLower, hasUpper, sign: 1);
            Add(index, programs.Size + index, programs.Upper[index], hasUpper, hasLower, sign: -1);
        }
    }

    public Lanes Value(Lanes[] point)
    {
        Lanes value = Lanes.Zero, product = Lanes.One;
        foreach (ref readonly var side in Sides)
        {
            var distance = side.Distance(point);
            value += side.Damping * distance;
            product *= distance;
            var isExtreme = Vector.LessThan(product, new Lanes(Barrier.SmallestProduct)) | Vector.GreaterThan(product, new Lanes(Barrier.LargestProduct));
            if (isExtreme == Mask.Zero)
                continue;
            value -= Within(isExtreme, Logarithm(product));
            product = Vector.ConditionalSelect(isExtreme, Lanes.One, product);
        }

        return value - Logarithm(product);
    }

    /// <summary>Fills the arrays at the iterate, and returns the largest distance of a complementarity from the barrier parameter.</summary>
    public Lanes Measure()
    {
        Array.Clear(Gradient);
        Array.Clear(Curvature);
        Array.Clear(Force);
        Lanes barrier = programs.Barrier, centrality = Lanes.Zero;
        foreach (ref readonly var side in Sides)
        {
            Lanes distance = side.Distance(programs.Primal), inverse = Lanes.One / distance, dual = DualOf(side);
            Gradient[side.Index] += side.Sign * (side.Damping - inverse);
            Curvature[side.Index] += dual * inverse;
            Force[side.Index] += side.Sign * (barrier * side.Damping - dual);
            centrality = Larger(centrality, Within(side.IsPresent, Vector.Abs(dual * distance - barrier)));
        }

        return centrality;
    }

    public Lanes LongestStep(Lanes[] step, in Lanes fraction)
    {
        var steepest = fraction;
        foreach (ref readonly var side in Sides)
            steepest = Larger(steepest, -side.Change(step) / side.Distance(programs.Primal));
        return fraction / steepest;
    }

    public Lanes LongestPrimalDualStep(Lanes[] step)
    {
        var steepest = Lanes.One;
        foreach (ref readonly var side in Sides)
        {
            Lanes distance = side.Distance(programs.Primal), change = side.Change(step);
            var dualDecrease = distance + change - programs.Barrier / DualOf(side);
            steepest = Larger(steepest, Larger(-change, dualDecrease) / distance);
        }

        return Lanes.One / steepest;
    }

    public Lanes LargestRelativeChange(Lanes[] step)
    {
        var largest = Lanes.Zero;
        foreach (ref readonly var side in Sides)
        {
            Lanes distance = side.Distance(programs.Primal), change = side.Change(step);
            var dualChange = programs.Barrier / DualOf(side) - distance - change;
            var counts = side.IsPresent & Vector.GreaterThan(distance, Barrier.SmallestRelativeDistance * Vector.Abs(programs.Primal[side.Index]));
            largest = Larger(largest, Within(counts, Larger(Vector.Abs(change), Vector.Abs(dualChange)) / distance));
        }

        return largest;
    }

    /// <summary>Takes the step in the duals of the mask's lanes, whose iterates are about to move to <paramref name="next"/>.</summary>
    public void AdvanceDuals(Lanes[] step, Lanes[] next, in Lanes fraction, in Mask mask)
    {
        var barrier = programs.Barrier;
        foreach (ref readonly var side in Sides)
        {
            ref var dual = ref programs.Duals[side.Dual];
            var newtonDual = (barrier - dual * side.Change(step)) / side.Distance(programs.Primal);
            var moved = Larger((Lanes.One - fraction) * dual, newtonDual);
            var central = barrier / side.Distance(next);
            moved = Larger(central * (1 / Barrier.DualSpread), Smaller(moved, central * Barrier.DualSpread));
            dual = Vector.ConditionalSelect(mask & side.IsPresent, moved, dual);
        }
    }

    // The vector form may round differently from one processor to the next.
    [MethodImpl(Inlined)]
    private static Lanes Logarithm(Lanes value)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
            At(ref value, lane) = Math.Log(At(ref value, lane));
        return value;
    }

    [MethodImpl(Inlined)]
    private Lanes DualOf(in Side side) => Within(side.IsPresent, programs.Duals[side.Dual]);

    [MethodImpl(Inlined)]
    private void Add(int index, int dual, Lanes bound, Mask isPresent, Mask hasOther, double sign)
    {
        if (isPresent == Mask.Zero)
            return;
        ref var side = ref all[count++];
        (side.Index, side.Dual, side.IsPresent) = (index, dual, isPresent);
        side.Sign = Within(isPresent, new Lanes(sign));
        side.Offset = Vector.ConditionalSelect(isPresent, -sign * bound, Lanes.One);
        side.Damping = Within(isPresent & ~hasOther, new Lanes(Barrier.Damping));
    }

    /// <summary>One bound of one variable or slack. A lane that lacks it is always at a distance of 1, and feels nothing.</summary>
    private struct Side
    {
        public Lanes Sign, Offset, Damping;
        public Mask IsPresent;
        public int Index, Dual;

        [MethodImpl(Inlined)]
        public readonly Lanes Distance(Lanes[] point) => Sign * point[Index] + Offset;

        [MethodImpl(Inlined)]
        public readonly Lanes Change(Lanes[] step) => Sign * step[Index];
    }
}
