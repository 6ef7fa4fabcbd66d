using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Export;

/// <summary>A node within the expression of another.</summary>
/// <param name="Node">The inner one.</param>
/// <param name="Count">How often it stands there.</param>
/// <param name="IsCertain">Whether it is evaluated whenever the outer one is, whatever the conditions say.</param>
internal readonly record struct Mention(int Node, double Count, bool IsCertain);

/// <summary>What a formula is like once its shared steps are written out.</summary>
internal sealed class FormulaShape
{
    private readonly double[] counts;
    private readonly bool[] areCertain;

    public FormulaShape(FormulaStep[] steps, int inputs)
    {
        (counts, areCertain) = (new double[inputs], new bool[inputs]);
        double[] stepCounts = new double[steps.Length];
        bool[] certainSteps = new bool[steps.Length];
        (stepCounts[^1], certainSteps[^1]) = (1, true);
        for (int index = steps.Length - 1; index >= 0; index--)
        {
            var step = steps[index];
            foreach (var (place, operand) in step.Operands.Index())
            {
                stepCounts[operand] += stepCounts[index];
                certainSteps[operand] |= certainSteps[index] && (place == 0 || !IsLazy(step.Operation));
            }

            if (step.Operation != Operation.Input)
                continue;
            counts[(int)step.Value] += stepCounts[index];
            areCertain[(int)step.Value] |= certainSteps[index];
        }

        Length = stepCounts.Sum();
        MayFail = !Array.TrueForAll(steps, step => IsTotal(step, steps));
    }

    /// <summary>In operators and operands.</summary>
    public double Length { get; }

    /// <summary>Whether some inputs leave it without a value or a derivative.</summary>
    public bool MayFail { get; }

    public Mention[] MentionsOf(ReadOnlySpan<int> inputNodes)
    {
        var mentions = new Mention[inputNodes.Length];
        for (int input = 0; input < mentions.Length; input++)
            mentions[input] = new Mention(inputNodes[input], counts[input], areCertain[input]);
        return mentions;
    }

    /// <summary>Whether its first operand decides which others a reader evaluates.</summary>
    private static bool IsLazy(Operation operation) => operation is Operation.If or Operation.And or Operation.Or;

    // An exponential is not among them, since a reader takes its overflow for an error.
    private static bool IsTotal(FormulaStep step, FormulaStep[] steps) => step.Operation switch
    {
        Operation.Input or Operation.Constant or Operation.Number => true,
        Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Negate => true,
        Operation.Sin or Operation.Cos or Operation.Atan or Operation.Tanh or Operation.Abs or Operation.Min or Operation.Max => true,
        >= Operation.Less and <= Operation.If => true,
        Operation.Power => steps[step.Operands[1]] is { Operation: Operation.Number, Value: >= 1 and var power } && double.IsInteger(power),
        _ => false,
    };
}
