using System.Runtime.CompilerServices;
using AlcLang.Runtime.Analyses.StandIns;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using static AlcLang.Runtime.Numerics.LinearAlgebra.Vectors;

namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>
/// The primal-dual Newton equations of the barrier problem, with slacks and the duals of bounds eliminated.
/// </summary>
internal sealed class NewtonSystem(ProgramStructure structure, ScaledFunctions functions)
{
    // Always on the diagonal, so that idle variables and redundant equalities do not make the matrix singular.
    // Larger values give safer pivots and less exact steps.
    public const double PrimalRegularization = 1e-11;
    public const double DualRegularization = 1e-12;

    // A variable's regularization is at least this share of its gradient's terms. Their rounding then moves it
    // by no more than 1e-4 of its size along a flat direction, however large the multipliers.
    private const double ShareOfTerms = 1e-12;

    // Keeps a slack without bounds, which has no curvature, from dividing by zero.
    public const double LeastSlackCurvature = 1e-30;

    // Curvature that is less negative than this is taken for the rounding of a flat direction.
    private const double NegativeCurvature = -1e-7;

    // Each costs a solve. Only the sign of the curvature and a rough direction are needed.
    private const int InverseIterations = 20;

    private readonly SymmetricPattern pattern = structure.Pattern;
    private readonly SymmetricFactorization factorization = structure.NewFactorization();
    private readonly int variables = structure.Tape.Variables;
    private readonly double[] barrierGradient = new double[structure.Pattern.Size];
    private readonly double[] barrierCurvature = new double[structure.Pattern.Size];
    private readonly double[] leastRegularization = new double[structure.Tape.Variables];
    private readonly double[] inverseSlackCurvature = new double[structure.Tape.Rows.Length];
    private readonly double[] solution = new double[structure.Pattern.Size];
    private readonly double[] right = new double[structure.Pattern.Size];
    private readonly double[] work = new double[structure.Pattern.Size];

    private readonly double[] stationarity = new double[structure.Pattern.Size];

    /// <summary>For each row, how far it is from its slack, less what its softness allows.</summary>
    public double[] Residual { get; } = new double[structure.Tape.Rows.Length];

    /// <summary>The gradient of the barrier problem's Lagrangian by the variables and slacks.</summary>
    public ReadOnlySpan<double> Stationarity => stationarity;

    public double[] Step { get; } = new double[structure.Pattern.Size];

    public double[] MultiplierStep { get; } = new double[structure.Tape.Rows.Length];

    /// <summary>The largest relative residual of stationarity or of a row.</summary>
    public double Error { get; private set; }

    /// <summary>The largest distance of a bound's complementarity from the barrier parameter.</summary>
    public double CentralityError { get; private set; }

    /// <summary>What the latest factorization added to the Hessian's diagonal.</summary>
    public double Regularization { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SoftnessOf(NonlinearProgram program, int row) =>
        program.Softness[row] > 0 ? program.Softness[row] : program.RowRegularization * Math.Sqrt(program.Barrier);

    /// <summary>Computes the residuals at the program's iterate, where the functions were differentiated.</summary>
    public void Measure(NonlinearProgram program)
    {
        // The sum of the magnitudes of the terms in each entry of stationarity, to which its error is relative.
        double[] terms = work;
        MeasureGradient(program, terms);
        for (int variable = 0; variable < variables; variable++)
            leastRegularization[variable] = Larger(PrimalRegularization, ShareOfTerms * terms[variable] * Larger(1, Math.Abs(program.Primal[variable])));
        Error = MeasureRows(program, terms);
        MeasureBounds(program, terms);
    }

    /// <summary>Factors the matrix, and says whether its inertia is that of a minimum along the constraints.</summary>
    public bool Factor(NonlinearProgram program, double regularization)
    {
        Regularization = regularization;
        FillDiagonal(program);
        return factorization.Factor(functions.Matrix) == program.Rows;
    }

    /// <summary>
    /// Finds the step that removes <paramref name="residual"/> from the rows, and returns whether it is accurate.
    /// </summary>
    public bool Solve(double[] residual) => Solve(stationarity, residual);

    /// <summary>The largest move of a variable in the step, relative to its size.</summary>
    public double StepSize(NonlinearProgram program)
    {
        double size = 0;
        for (int variable = 0; variable < variables; variable++)
            size = Larger(size, Math.Abs(Step[variable]) / Larger(1, Math.Abs(program.Primal[variable])));
        return size;
    }

    /// <summary>The derivative of the barrier objective along the step.</summary>
    public double Slope(NonlinearProgram program)
    {
        double slope = 0;
        for (int variable = 0; variable < variables; variable++)
            slope += functions.Gradient[variable] * Step[variable];
        for (int index = 0; index < Step.Length; index++)
            slope += program.Barrier * barrierGradient[index] * Step[index];
        for (int row = 0; row < program.Rows; row++)
            slope += SoftnessOf(program, row) * program.Multiplier[row] * MultiplierStep[row];
        return slope;
    }

    /// <summary>To second order, the barrier objective at the solution less that at the iterate.</summary>
    public double RemainingChange(NonlinearProgram program)
    {
        double change = 0;
        for (int index = 0; index < Step.Length; index++)
            change += 0.5 * stationarity[index] * Step[index];
        for (int row = 0; row < program.Rows; row++)
            change += Residual[row] * (program.Multiplier[row] + 0.5 * MultiplierStep[row]);
        return change;
    }

    /// <summary>Minus the derivatives of the first rows' multipliers by their right-hand sides.</summary>
    public void Stiffness(int count, Span<double> stiffness)
    {
        if (factorization.IsStable)
            factorization.InverseBlock(variables, count, stiffness);
        else
            new RefinedInverse(pattern, factorization, functions.Matrix, right, solution, work).Block(variables, count, stiffness);
        foreach (ref double entry in stiffness)
            entry = -entry;
    }

    /// <summary>The derivatives of the first multipliers by the barrier parameter. It spoils the step.</summary>
    public void Drift(Span<double> drift)
    {
        Array.Clear(Residual);
        Solve(barrierGradient, Residual);
        MultiplierStep.AsSpan(0, drift.Length).CopyTo(drift);
    }

    /// <summary>
    /// Looks by inverse iteration for a direction along the constraints in which the Lagrangian curves down, and leaves
    /// it in <see cref="Step"/> with a largest entry of 1.
    /// </summary>
    public bool CurvesDown(NonlinearProgram program)
    {
        if (Regularization == 0)
            return false;
        Array.Clear(Residual);
        Array.Clear(stationarity);

        // An irregular start, which a symmetry of the model is unlikely to make orthogonal to the direction sought.
        for (int variable = 0; variable < variables; variable++)
            stationarity[variable] = -1 - Math.Sin(variable) / 2;
        double curvature = 0;
        for (int iteration = 0; iteration < InverseIterations; iteration++)
        {
            Solve(stationarity, Residual);
            double along = 0, length = 0;
            double largest = Largest(Step.AsSpan(0, variables));
            for (int variable = 0; variable < variables; variable++)
            {
                double weight = RegularizationWeight(program, variable);
                along -= stationarity[variable] * Step[variable];
                length += weight * Step[variable] * Step[variable];
                stationarity[variable] = -weight * Step[variable] / largest;
            }

            curvature = along / length - Regularization;
            for (int index = 0; index < Step.Length; index++)
                Step[index] /= largest;
        }

        return curvature < NegativeCurvature;
    }

    // A variable that has outgrown its scale is regularized in proportion to its size.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double RegularizationWeight(NonlinearProgram program, int variable) =>
        1 / Larger(1, program.Primal[variable] * program.Primal[variable]);

    private void MeasureGradient(NonlinearProgram program, double[] terms)
    {
        double[] multiplier = program.Multiplier, matrix = functions.Matrix;
        for (int variable = 0; variable < variables; variable++)
        {
            double derivative = functions.Gradient[variable];
            stationarity[variable] = derivative;
            terms[variable] = Math.Abs(derivative);
        }

        if (program.Quadratic is { } quadratic)
            AddScaled(terms, 1, quadratic.GradientTerms);
        for (int entry = structure.FirstJacobian; entry < matrix.Length; entry++)
        {
            double term = matrix[entry] * multiplier[pattern.Rows[entry] - variables];
            stationarity[pattern.Columns[entry]] += term;
            terms[pattern.Columns[entry]] += Math.Abs(term);
        }
    }

    /// <summary>Returns the largest relative residual of a row.</summary>
    private double MeasureRows(NonlinearProgram program, double[] terms)
    {
        double[] primal = program.Primal, multiplier = program.Multiplier;
        double error = 0;
        for (int row = 0; row < multiplier.Length; row++)
        {
            stationarity[variables + row] = -multiplier[row];
            terms[variables + row] = Math.Abs(multiplier[row]);
            double slack = primal[variables + row];
            double allowance = SoftnessOf(program, row) * (multiplier[row] - program.Estimate[row]);
            Residual[row] = functions.Rows[row] - slack - allowance;
            error = Larger(error, Math.Abs(Residual[row]) / Larger(1, Math.Abs(slack)));
        }

        return error;
    }

    /// <summary>Adds the barrier to stationarity, and completes both errors.</summary>
    private void MeasureBounds(NonlinearProgram program, double[] terms)
    {
        double[] primal = program.Primal;
        double error = Error, centrality = 0, barrier = program.Barrier;
        for (int index = 0; index < primal.Length; index++)
        {
            double lower = program.Lower[index], upper = program.Upper[index];
            if (lower == upper)
            {
                stationarity[index] = barrierGradient[index] = 0;
                continue;
            }

            double toLower = primal[index] - lower, toUpper = upper - primal[index];
            double inverseToLower = 1 / toLower, inverseToUpper = 1 / toUpper;
            double lowerDual = program.LowerDual[index], upperDual = program.UpperDual[index];
            if (inverseToLower > 0)
                centrality = Larger(centrality, Math.Abs(lowerDual * toLower - barrier));
            if (inverseToUpper > 0)
                centrality = Larger(centrality, Math.Abs(upperDual * toUpper - barrier));

            // A variable that has outgrown its scale is measured in units of its own size.
            double size = index < variables ? Larger(1, Math.Abs(primal[index])) : 1;
            double damping = Barrier.DampingSlope(lower, upper);
            double dualResidual = stationarity[index] + barrier * damping - lowerDual + upperDual;
            error = Larger(error, size * Math.Abs(dualResidual) / (1 + size * terms[index]));

            barrierCurvature[index] = lowerDual * inverseToLower + upperDual * inverseToUpper;
            barrierGradient[index] = inverseToUpper - inverseToLower + damping;
            stationarity[index] += barrier * barrierGradient[index];
        }

        Error = error;
        CentralityError = centrality;
    }

    private void FillDiagonal(NonlinearProgram program)
    {
        double[] matrix = functions.Matrix;
        for (int variable = 0; variable < variables; variable++)
            matrix[variable] = barrierCurvature[variable] + (Regularization + leastRegularization[variable]) * RegularizationWeight(program, variable);
        for (int row = 0, index = variables; index < pattern.Size; row++, index++)
        {
            double softness = SoftnessOf(program, row);
            double curvature = barrierCurvature[index] + LeastSlackCurvature;
            inverseSlackCurvature[row] = program.IsPinned(index) ? 0 : 1 / curvature;
            double compliance = softness + inverseSlackCurvature[row];

            // An inequality that binds is as tiny a pivot as an equality, and sparse factors cannot always avoid it.
            bool needsFloor = program.Softness[row] == 0 && (program.IsPinned(index) || structure.IsSparse);
            matrix[index] = -(needsFloor ? Math.Max(compliance, DualRegularization) : compliance);
        }
    }

    private bool Solve(double[] gradient, double[] residual)
    {
        for (int variable = 0; variable < variables; variable++)
            right[variable] = -gradient[variable];
        for (int index = variables; index < right.Length; index++)
            right[index] = -residual[index - variables] - gradient[index] * inverseSlackCurvature[index - variables];
        right.CopyTo(solution, 0);
        factorization.Solve(solution);
        bool accurate = factorization.IsStable
            || new IterativeRefinement(pattern, factorization).Refine(functions.Matrix, right, solution, work);

        for (int variable = 0; variable < variables; variable++)
            Step[variable] = solution[variable];
        for (int index = variables; index < right.Length; index++)
        {
            MultiplierStep[index - variables] = solution[index];
            Step[index] = (solution[index] - gradient[index]) * inverseSlackCurvature[index - variables];
        }

        return accurate && double.IsFinite(Largest(solution));
    }
}
