using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Numerics.Scaling;

/// <summary>
/// The slots that subtract one variable from another, as models do with angles, potentials and temperatures. What holds
/// such a difference small says nothing of the size of the two.
/// </summary>
/// <param name="evaluator">It has been differentiated.</param>
/// <param name="numbers">The tape's numbers.</param>
/// <param name="scales">Those of the variables.</param>
/// <param name="isInferred">Which of them the functions alone have given.</param>
internal readonly struct Differences(TapeEvaluator evaluator, double[] numbers, double[] scales, bool[] isInferred)
{
    // A variable takes its partner's scale if its own is below this share of it. Less than that does no harm.
    private const double Dwarfed = 0.01;

    // Each passes a scale on to at least the next variable of a chain.
    private const int MostSweeps = 8;

    public bool HaveDwarf()
    {
        foreach (var slot in evaluator.Tape.Slots)
        {
            if (Of(slot) is var (first, second) && (IsDwarfed(first, scales[second]) || IsDwarfed(second, scales[first])))
                return true;
        }

        return false;
    }

    /// <summary>While the differences have no slopes, a sweep sees only what limits a variable by itself.</summary>
    public void SetSlopes(bool areKept)
    {
        foreach (var slot in evaluator.Tape.Slots)
        {
            for (int k = 0; k < slot.Edges && Of(slot) is not null; k++)
                evaluator.Partials[slot.FirstEdge + k] = areKept ? numbers[slot.FirstNumber + k] : 0;
        }
    }

    public void RaiseDwarfs(double[] ceilings)
    {
        bool hasRaised = true;
        for (int sweep = 0; sweep < MostSweeps && hasRaised; sweep++)
        {
            hasRaised = false;
            foreach (var slot in evaluator.Tape.Slots)
            {
                if (Of(slot) is not var (first, second))
                    continue;
                hasRaised |= Raise(first, Math.Min(ceilings[first], scales[second]));
                hasRaised |= Raise(second, Math.Min(ceilings[second], scales[first]));
            }
        }
    }

    private bool IsDwarfed(int variable, double by) => isInferred[variable] && scales[variable] > 0 && scales[variable] < Dwarfed * by;

    private bool Raise(int variable, double scale)
    {
        if (!IsDwarfed(variable, scale))
            return false;
        scales[variable] = scale;
        return true;
    }

    /// <summary>Null unless both scales were inferred: a variable whose size is known does limit its partner.</summary>
    private (int First, int Second)? Of(in Slot slot) =>
        slot is { Kind: SlotKind.Sum, Edges: 2 }
        && numbers[slot.FirstNumber] == -numbers[slot.FirstNumber + 1]
        && evaluator.Tape.OperandsOf(slot) is [var first, var second]
        && Math.Max(first, second) < isInferred.Length
        && isInferred[first] && isInferred[second] ? (first, second) : null;
}
