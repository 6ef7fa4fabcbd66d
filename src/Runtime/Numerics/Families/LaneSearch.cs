using System.Numerics;
using System.Runtime.CompilerServices;
using AlcLang.Runtime.Numerics.InteriorPoint;
using static AlcLang.Runtime.Numerics.Families.LaneArithmetic;
using Lanes = System.Numerics.Vector<double>;
using Mask = System.Numerics.Vector<long>;

namespace AlcLang.Runtime.Numerics.Families;

/// <summary><see cref="FilterLineSearch"/> for lanes, with a filter for each. It has no second-order correction.</summary>
internal sealed class LaneSearch
{
    // All lanes pay for each trial, and a step that needs more halvings needs the full search.
    private const int MostTrials = 4;

    private readonly LanePrograms programs;
    private readonly LaneFunctions functions;
    private readonly LaneBarrier barrier;
    private readonly LaneSystem system;
    private readonly Filter[] filters = new Filter[Lanes.Count];
    private readonly Lanes[] trial, trialMultiplier, trialResidual;

    public LaneSearch(LanePrograms programs, LaneFunctions functions, LaneBarrier barrier, LaneSystem system)
    {
        (this.programs, this.functions, this.barrier, this.system) = (programs, functions, barrier, system);
        (trial, trialMultiplier, trialResidual) = (new Lanes[programs.Size], new Lanes[programs.Rows], new Lanes[programs.Rows]);
        for (int lane = 0; lane < filters.Length; lane++)
            filters[lane] = new Filter();
    }

    /// <summary>The barrier at the iterate, for a parameter of 1.</summary>
    public Lanes Logarithms { get; private set; }

    /// <summary>The barrier objective at the iterate, penalties included.</summary>
    public Lanes Objective => ObjectiveAt(Logarithms, programs.Multiplier);

    private Lanes FractionToBoundary => Larger(
        new Lanes(FilterLineSearch.LeastFractionToBoundary),
        Smaller(Lanes.One - programs.Barrier, new Lanes(FilterLineSearch.LargestFractionToBoundary)));

    public void Begin()
    {
        Logarithms = barrier.Value(programs.Primal);
        foreach (var filter in filters)
            filter.Clear();
    }

    public void Reset(int lane) => filters[lane].Clear();

    /// <summary>Moves and evaluates the lanes of the mask, and returns those that have found a step. The others are spoilt.</summary>
    public Mask Search(in Mask mask, ref Mask evaluations)
    {
        Lanes objective = Objective, violation = ViolationOf(system.Residual), slope = system.Slope();
        Lanes length = barrier.LongestStep(system.Step, FractionToBoundary), logarithms = Logarithms;
        var open = mask;
        for (int trials = 0; trials < MostTrials && open != Mask.Zero; trials++)
        {
            Place(length, mask);
            var areDefined = functions.Evaluate(trial, open);
            evaluations += open & Mask.One;
            FollowRows();
            logarithms = barrier.Value(trial);
            Lanes trialObjective = ObjectiveAt(logarithms, trialMultiplier), trialViolation = ViolationOf(trialResidual);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                Merit current = new(Of(objective, lane), Of(violation, lane)), merit = new(Of(trialObjective, lane), Of(trialViolation, lane));
                if (Has(areDefined, lane) && Accepts(lane, current, merit, Of(slope, lane), Of(length, lane)))
                    At(ref open, lane) = 0;
            }

            length -= Within(open, 0.5 * length);
        }

        Move(logarithms, mask & ~open);
        return mask & ~open;
    }

    /// <summary>Takes the whole step in the lanes of the mask, without looking at the functions.</summary>
    public void TakeStep(in Mask mask)
    {
        Place(Lanes.One, mask);
        Move(barrier.Value(trial), mask);
    }

    [MethodImpl(Inlined)]
    private static Lanes ViolationOf(Lanes[] residuals)
    {
        var violation = Lanes.Zero;
        foreach (var residual in residuals)
            violation += Vector.Abs(residual);
        return violation;
    }

    private bool Accepts(int lane, Merit current, Merit merit, double slope, double length)
    {
        filters[lane].Begin(current);
        return filters[lane].Accepts(current, merit, slope, length, programs.Size);
    }

    private void Place(in Lanes length, in Mask mask)
    {
        for (int index = 0; index < trial.Length; index++)
        {
            var value = programs.Primal[index] + length * system.Step[index];
            var isInside = Vector.GreaterThan(value, programs.Lower[index]) & Vector.LessThan(value, programs.Upper[index]);
            trial[index] = Vector.ConditionalSelect(mask & isInside, value, programs.Primal[index]);
        }

        var multiplierStep = system.MultiplierStep;
        for (int row = 0; row < trialMultiplier.Length; row++)
            trialMultiplier[row] = programs.Multiplier[row] + length * multiplierStep[row];
    }

    private void FollowRows()
    {
        for (int row = 0, index = programs.Variables; row < programs.Rows; row++, index++)
        {
            var wanted = functions.Rows[row] - programs.SoftnessOf(row) * (trialMultiplier[row] - programs.Estimate[row]);
            var boundAhead = Vector.ConditionalSelect(Vector.GreaterThan(wanted, trial[index]), programs.Upper[index], programs.Lower[index]);
            trial[index] = Vector.ConditionalSelect(AreFinite(boundAhead), trial[index], wanted);
            trialResidual[row] = wanted - trial[index];
        }
    }

    private void Move(in Lanes logarithms, in Mask mask)
    {
        barrier.AdvanceDuals(system.Step, trial, FractionToBoundary, mask);
        for (int index = 0; index < trial.Length; index++)
            programs.Primal[index] = Vector.ConditionalSelect(mask, trial[index], programs.Primal[index]);
        for (int row = 0; row < trialMultiplier.Length; row++)
            programs.Multiplier[row] = Vector.ConditionalSelect(mask, trialMultiplier[row], programs.Multiplier[row]);
        Logarithms = Vector.ConditionalSelect(mask, logarithms, Logarithms);
    }

    private Lanes ObjectiveAt(in Lanes logarithms, Lanes[] multiplier)
    {
        var objective = functions.Objective + programs.Barrier * logarithms;
        for (int row = 0; row < multiplier.Length; row++)
            objective += 0.5 * programs.SoftnessOf(row) * (multiplier[row] - programs.Estimate[row]) * (multiplier[row] + programs.Estimate[row]);
        return objective;
    }
}
