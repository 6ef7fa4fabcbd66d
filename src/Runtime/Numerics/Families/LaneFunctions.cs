using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.InteriorPoint;
using static AlcLang.Runtime.Numerics.Families.LaneArithmetic;
using Lanes = System.Numerics.Vector<double>;
using Mask = System.Numerics.Vector<long>;

namespace AlcLang.Runtime.Numerics.Families;

/// <summary>
/// <see cref="ScaledFunctions"/> for lanes. A derivative that is not finite fails its lane, even on a branch not taken.
/// </summary>
internal sealed class LaneFunctions(ProgramStructure structure, LanePrograms programs)
{
    private readonly Tape tape = structure.Tape;
    private readonly ChainRule chainRule = structure.ChainRule;
    private readonly Lanes[] slotGradients = new Lanes[structure.ChainRule.GradientVariables.Length];

    public LaneTape Evaluator { get; } = new(structure.Tape);

    public Lanes Objective => programs.ObjectiveFactor * Evaluator.Values[tape.Objective];

    public Lanes[] Rows { get; } = new Lanes[programs.Rows];

    public Lanes[] Gradient { get; } = new Lanes[programs.Variables];

    public Lanes[] Matrix { get; } = new Lanes[structure.Pattern.Rows.Length];

    /// <summary>Returns the lanes of the mask in which all functions have a finite value.</summary>
    public Mask Evaluate(Lanes[] point, in Mask mask)
    {
        Lanes[] values = Evaluator.Values, scale = programs.Scale;
        for (int variable = 0; variable < programs.Variables; variable++)
            values[tape.SlotOfVariable(variable)] = point[variable] * scale[variable];
        Evaluator.Evaluate(mask);

        var all = Objective;
        for (int row = 0; row < Rows.Length; row++)
            all += Rows[row] = values[tape.Rows[row]] / scale[programs.Variables + row];
        return mask & AreFinite(all);
    }

    /// <summary>The same for the derivatives, at the programs' iterates, which were last evaluated.</summary>
    public Mask Differentiate(in Mask mask)
    {
        Evaluator.Differentiate(mask);
        FindSlotGradients();
        Array.Clear(Evaluator.Adjoints);
        var all = FillGradient();
        all += FillJacobian();
        Evaluator.Reverse();
        all += FillHessian();
        return mask & AreFinite(all);
    }

    private void FindSlotGradients()
    {
        Lanes[] gradients = slotGradients, partials = Evaluator.Partials;
        Array.Clear(gradients);
        for (int variable = 0; variable < programs.Variables; variable++)
            gradients[chainRule.GradientStarts[tape.SlotOfVariable(variable)]] = Lanes.One;
        foreach (var (edge, from, to) in chainRule.GradientProducts)
            gradients[to] += partials[edge] * gradients[from];
    }

    /// <summary>Also seeds the objective's adjoint.</summary>
    private Lanes FillGradient()
    {
        var weight = Evaluator.Adjoints[tape.Objective] = programs.ObjectiveFactor;
        var all = Lanes.Zero;
        for (int place = chainRule.GradientStarts[tape.Objective]; place < chainRule.GradientStarts[tape.Objective + 1]; place++)
        {
            int variable = chainRule.GradientVariables[place];
            all += Gradient[variable] = weight * slotGradients[place] * programs.Scale[variable];
        }

        return all;
    }

    /// <summary>Also seeds the rows' adjoints.</summary>
    private Lanes FillJacobian()
    {
        int[] starts = chainRule.GradientStarts, variables = chainRule.GradientVariables;
        Lanes[] scale = programs.Scale, matrix = Matrix;
        var all = Lanes.Zero;
        int entry = structure.FirstJacobian;
        for (int row = 0; row < Rows.Length; row++)
        {
            int slot = tape.Rows[row];
            var weight = Lanes.One / scale[programs.Variables + row];
            Evaluator.Adjoints[slot] += weight * programs.Multiplier[row];
            for (int place = starts[slot]; place < starts[slot + 1]; place++)
                all += matrix[entry++] = weight * slotGradients[place] * scale[variables[place]];
        }

        return all;
    }

    private Lanes FillHessian()
    {
        Lanes[] gradients = slotGradients, scale = programs.Scale;
        var entries = chainRule.HessianEntries;
        var products = chainRule.HessianProducts;
        var hessian = Matrix.AsSpan(programs.Size, entries.Length);
        hessian.Clear();
        int next = 0;
        foreach (var (slot, second, end) in chainRule.Curvatures)
        {
            var weight = Evaluator.Adjoints[slot] * Evaluator.Seconds[second];
            for (; next < end; next++)
                hessian[products[next].Entry] += weight * gradients[products[next].First] * gradients[products[next].Second];
        }

        var all = Lanes.Zero;
        for (int entry = 0; entry < entries.Length; entry++)
            all += hessian[entry] *= scale[entries[entry].Row] * scale[entries[entry].Column];
        return all;
    }
}
