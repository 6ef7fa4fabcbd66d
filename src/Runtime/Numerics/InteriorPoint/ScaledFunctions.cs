using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>A program's functions and derivatives in scaled units.</summary>
internal sealed class ScaledFunctions(ProgramStructure structure)
{
    private readonly Tape tape = structure.Tape;
    private readonly ChainRule chainRule = structure.ChainRule;
    private readonly double[] slotGradients = structure.ChainRule.NewGradients();

    public TapeEvaluator Evaluator { get; } = new(structure.Tape);

    /// <summary>Whether the objective is left out, as it is while feasibility is restored.</summary>
    public bool IgnoresObjective { get; set; }

    public double Objective { get; private set; }

    public double[] Rows { get; } = new double[structure.Tape.Rows.Length];

    public double[] Gradient { get; } = new double[structure.Tape.Variables];

    /// <summary>
    /// The entries of the KKT matrix. The Hessian and Jacobian are filled here, the diagonal by the Newton system.
    /// </summary>
    public double[] Matrix { get; } = new double[structure.Pattern.Rows.Length];

    /// <summary>
    /// Evaluates at the program's variables, first giving the lifted ones the values that they stand for.
    /// </summary>
    public bool EvaluateAfresh(NonlinearProgram program)
    {
        if (tape.Lifted.Length > 0)
        {
            for (int variable = 0; variable < tape.DeclaredVariables; variable++)
                Evaluator.Values[variable] = program.Primal[variable] * program.Scale[variable];
            Evaluator.Evaluate(program.Numbers);
            for (int variable = tape.DeclaredVariables; variable < tape.Variables; variable++)
                program.Primal[variable] = Evaluator.Values[tape.SlotOfVariable(variable)] / program.Scale[variable];
        }

        return Evaluate(program, program.Primal);
    }

    /// <summary>Returns false if a function has no finite value at the point.</summary>
    public bool Evaluate(NonlinearProgram program, double[] point)
    {
        double[] values = Evaluator.Values, scale = program.Scale, rows = Rows;
        for (int variable = 0; variable < program.Variables; variable++)
            values[tape.SlotOfVariable(variable)] = point[variable] * scale[variable];
        Evaluator.Evaluate(program.Numbers, liftedAreFree: true);

        // A sum is finite only if every term is, so one test serves for all.
        double all = values[tape.Objective] / program.ObjectiveScale;
        Objective = IgnoresObjective ? 0 : program.ObjectiveWeight * all + (program.Quadratic?.Value(point) ?? 0);
        for (int row = 0; row < rows.Length; row++)
            all += rows[row] = values[tape.Rows[row]] / scale[program.Variables + row];
        return double.IsFinite(all);
    }

    /// <summary>
    /// Differentiates at the point last evaluated, which is the program's. Returns false if a derivative is not finite.
    /// </summary>
    public bool Differentiate(NonlinearProgram program)
    {
        double objectiveWeight = IgnoresObjective ? 0 : program.ObjectiveWeight / program.ObjectiveScale;
        Evaluator.Differentiate(program.Numbers, liftedAreFree: true);
        chainRule.Gradients(Evaluator, slotGradients);
        double all = FillGradient(program, objectiveWeight);
        all += FillJacobian(program);
        all += FillHessian(program, objectiveWeight);
        return double.IsFinite(all);
    }

    private double FillGradient(NonlinearProgram program, double weight)
    {
        Array.Clear(Gradient);
        double all = 0;
        int[] starts = chainRule.GradientStarts;
        for (int place = starts[tape.Objective]; place < starts[tape.Objective + 1]; place++)
        {
            int variable = chainRule.GradientVariables[place];
            all += Gradient[variable] = weight * slotGradients[place] * program.Scale[variable];
        }

        if (!IgnoresObjective)
            program.Quadratic?.AddGradient(program.Primal, Gradient);
        return all;
    }

    private double FillJacobian(NonlinearProgram program)
    {
        int[] starts = chainRule.GradientStarts, variables = chainRule.GradientVariables;
        double[] scale = program.Scale, matrix = Matrix;
        double all = 0;
        int entry = structure.FirstJacobian;
        for (int row = 0; row < program.Rows; row++)
        {
            double weight = 1 / scale[program.Variables + row];
            for (int place = starts[tape.Rows[row]], end = starts[tape.Rows[row] + 1]; place < end; place++)
                all += matrix[entry++] = weight * slotGradients[place] * scale[variables[place]];
        }

        return all;
    }

    private double FillHessian(NonlinearProgram program, double objectiveWeight)
    {
        double[] adjoints = Evaluator.Adjoints, scale = program.Scale;
        Array.Clear(adjoints);
        adjoints[tape.Objective] = objectiveWeight;
        for (int row = 0; row < program.Rows; row++)
            adjoints[tape.Rows[row]] += program.Multiplier[row] / scale[program.Variables + row];
        Evaluator.Reverse();

        var entries = chainRule.HessianEntries;
        var hessian = Matrix.AsSpan(program.Size, entries.Length);
        chainRule.Hessian(Evaluator, slotGradients, hessian);
        double all = 0;
        for (int entry = 0; entry < entries.Length; entry++)
            all += hessian[entry] *= scale[entries[entry].Row] * scale[entries[entry].Column];

        if (program.Quadratic is { } quadratic)
        {
            var destination = Matrix.AsSpan(structure.FirstQuadratic, quadratic.Hessian.Length);
            quadratic.Implicit?.IsLeftOut = IgnoresObjective;
            if (IgnoresObjective)
                destination.Clear();
            else
                quadratic.Hessian.CopyTo(destination);
        }

        return all;
    }
}
