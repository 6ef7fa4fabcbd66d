using System.Runtime.CompilerServices;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using static AlcLang.Runtime.Numerics.LinearAlgebra.Vectors;

namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>The primal-dual Newton equations of the barrier problem, with slacks and the duals of bounds eliminated.</summary>
internal sealed class NewtonSystem(ProgramStructure structure, ScaledFunctions functions)
{
    // Shifts of the diagonal that keep idle variables and redundant equalities from making the matrix singular.
    private const double PrimalShift = 1e-11;
    private const double DualShift = 1e-12;

    private const double LargestConvexification = 1e30;

    private readonly SymmetricPattern pattern = structure.Pattern;
    private readonly SymmetricFactorization factorization = structure.NewFactorization();
    private readonly int variables = structure.Tape.Variables;
    private readonly double[] barrierGradient = new double[structure.Pattern.Size];
    private readonly double[] barrierCurvature = new double[structure.Pattern.Size];
    private readonly double[] slackCompliance = new double[structure.Tape.Rows.Length];
    private readonly double[] solution = new double[structure.Pattern.Size];
    private readonly double[] right = new double[structure.Pattern.Size];
    private readonly double[] correction = new double[structure.Pattern.Size];

    /// <summary>The gradient of the barrier problem's Lagrangian by the variables and slacks.</summary>
    private readonly double[] stationarity = new double[structure.Pattern.Size];

    /// <summary>For each row, how far it is from its slack, less what its softness allows.</summary>
    public double[] Residual { get; } = new double[structure.Tape.Rows.Length];

    public double[] Step { get; } = new double[structure.Pattern.Size];

    public double[] MultiplierStep { get; } = new double[structure.Tape.Rows.Length];

    /// <summary>The largest relative residual of stationarity or of a row.</summary>
    public double Error { get; private set; }

    /// <summary>The largest distance of a product of room and dual from the barrier parameter.</summary>
    public double CentralityError { get; private set; }

    /// <summary>What the latest factorization added to the Hessian's diagonal.</summary>
    public double Shift { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SoftnessOf(NonlinearProgram program, int row) =>
        program.Softness[row] > 0 || program.IsPinned(program.Variables + row) ? program.Softness[row] : program.Give * program.Barrier;

    /// <summary>Computes the residuals at the program's iterate, where the functions have been differentiated.</summary>
    public void Measure(NonlinearProgram program)
    {
        double[] primal = program.Primal, multiplier = program.Multiplier, matrix = functions.Matrix, terms = correction;
        for (int variable = 0; variable < variables; variable++)
            terms[variable] = Math.Abs(stationarity[variable] = functions.Gradient[variable]);
        for (int entry = structure.FirstJacobian; entry < matrix.Length; entry++)
        {
            double term = matrix[entry] * multiplier[pattern.Rows[entry] - variables];
            stationarity[pattern.Columns[entry]] += term;
            terms[pattern.Columns[entry]] += Math.Abs(term);
        }

        double error = 0, centrality = 0, barrier = program.Barrier;
        for (int row = 0; row < multiplier.Length; row++)
        {
            double slack = primal[variables + row];
            terms[variables + row] = Math.Abs(stationarity[variables + row] = -multiplier[row]);
            Residual[row] = functions.Rows[row] - slack - SoftnessOf(program, row) * (multiplier[row] - program.Estimate[row]);
            error = Larger(error, Math.Abs(Residual[row]) / Larger(1, Math.Abs(slack)));
        }

        for (int index = 0; index < primal.Length; index++)
        {
            double lower = program.Lower[index], upper = program.Upper[index];
            if (lower == upper)
            {
                stationarity[index] = barrierGradient[index] = 0;
                continue;
            }

            double below = 1 / (primal[index] - lower), above = 1 / (upper - primal[index]), pull = Barrier.Pull(lower, upper);
            double lowerDual = program.LowerDual[index], upperDual = program.UpperDual[index];
            if (below > 0)
                centrality = Larger(centrality, Math.Abs(lowerDual * (primal[index] - lower) - barrier));
            if (above > 0)
                centrality = Larger(centrality, Math.Abs(upperDual * (upper - primal[index]) - barrier));
            double reach = index < variables ? Larger(1, Math.Abs(primal[index])) : 1;
            error = Larger(error, reach * Math.Abs(stationarity[index] + barrier * pull - lowerDual + upperDual) / (1 + reach * terms[index]));
            barrierCurvature[index] = lowerDual * below + upperDual * above;
            barrierGradient[index] = above - below + pull;
            stationarity[index] += barrier * barrierGradient[index];
        }

        (Error, CentralityError) = (error, centrality);
    }

    /// <summary>Factors the matrix, shifting the Hessian by <paramref name="least"/> or more until it is convex along the constraints.</summary>
    public bool Factor(NonlinearProgram program, double least)
    {
        for (Shift = least; Shift < LargestConvexification; Shift = NextShift(program, least))
        {
            FillDiagonal(program);
            if (factorization.Factor(functions.Matrix) != program.Rows)
                continue;
            if (Shift > least)
                program.Convexification = Shift;
            return true;
        }

        return false;
    }

    /// <summary>Finds the step that removes <paramref name="residual"/> from the rows, and returns whether it is accurate.</summary>
    public bool Solve(double[] residual) => Solve(stationarity, residual);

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

    /// <summary>
    /// How the multipliers of the first <paramref name="count"/> rows answer a change: <paramref name="stiffness"/> gets minus
    /// their derivatives by those rows' right-hand sides, and <paramref name="drift"/> their derivatives by the barrier parameter.
    /// </summary>
    public void Sensitivities(int count, Span<double> stiffness, Span<double> drift)
    {
        factorization.InverseBlock(variables, count, stiffness);
        foreach (ref double entry in stiffness)
            entry = -entry;
        Array.Clear(Residual);
        Solve(barrierGradient, Residual);
        MultiplierStep.AsSpan(0, count).CopyTo(drift);
    }

    /// <summary>
    /// Looks by inverse iteration for a direction along the constraints in which the Lagrangian curves down.
    /// Leaves it in <see cref="Step"/> with a largest entry of 1, and returns the curvature.
    /// </summary>
    public double LeastCurvature(NonlinearProgram program)
    {
        Array.Clear(Residual);
        Array.Clear(stationarity);
        for (int variable = 0; variable < variables; variable++)
            stationarity[variable] = -1 - Math.Sin(variable) / 2;
        double curvature = 0;
        for (int iteration = 0; iteration < 20; iteration++)
        {
            Solve(stationarity, Residual);
            double along = 0, length = 0, largest = Largest(Step.AsSpan(0, variables));
            for (int variable = 0; variable < variables; variable++)
            {
                double weight = ShiftWeight(program, variable);
                (along, length) = (along - stationarity[variable] * Step[variable], length + weight * Step[variable] * Step[variable]);
                stationarity[variable] = -weight * Step[variable] / largest;
            }

            curvature = along / length - Shift;
            for (int index = 0; index < Step.Length; index++)
                Step[index] /= largest;
        }

        return curvature;
    }

    // A variable that has outgrown its scale is shifted in proportion to its size.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ShiftWeight(NonlinearProgram program, int variable) => 1 / Larger(1, program.Primal[variable] * program.Primal[variable]);

    private double NextShift(NonlinearProgram program, double least)
    {
        double guess = program.Convexification > 0 ? Math.Max(program.Convexification / 3, 1e-10) : 1e-4;
        return Shift == least && guess > least ? guess : Shift * (program.Convexification > 0 ? 8 : 30);
    }

    private void FillDiagonal(NonlinearProgram program)
    {
        double[] matrix = functions.Matrix;
        for (int variable = 0; variable < variables; variable++)
            matrix[variable] = barrierCurvature[variable] + (Shift + PrimalShift) * ShiftWeight(program, variable);
        for (int index = variables; index < pattern.Size; index++)
        {
            double softness = SoftnessOf(program, index - variables);
            slackCompliance[index - variables] = program.IsPinned(index) ? 0 : 1 / (barrierCurvature[index] + 1e-30);
            matrix[index] = -(softness > 0 ? softness : DualShift) - slackCompliance[index - variables];
        }
    }

    private bool Solve(double[] gradient, double[] residual)
    {
        for (int variable = 0; variable < variables; variable++)
            right[variable] = -gradient[variable];
        for (int index = variables; index < right.Length; index++)
            right[index] = -residual[index - variables] - gradient[index] * slackCompliance[index - variables];
        right.CopyTo(solution, 0);
        factorization.Solve(solution);
        bool accurate = factorization.Pivots || Refine();

        for (int variable = 0; variable < variables; variable++)
            Step[variable] = solution[variable];
        for (int index = variables; index < right.Length; index++)
        {
            MultiplierStep[index - variables] = solution[index];
            Step[index] = (solution[index] - gradient[index]) * slackCompliance[index - variables];
        }

        return accurate && double.IsFinite(Largest(solution));
    }

    /// <summary>Iterative refinement, which wins back what a fixed order of pivots loses.</summary>
    private bool Refine()
    {
        double size = Largest(solution), previous = double.PositiveInfinity;
        for (int pass = 0; pass < 6; pass++)
        {
            right.CopyTo(correction, 0);
            pattern.SubtractProduct(functions.Matrix, solution, correction);
            double error = 0;
            for (int index = 0; index < correction.Length; index++)
                error = Larger(error, Math.Abs(correction[index]) / Larger(1, Math.Abs(functions.Matrix[index])));
            if (error <= 1e-10 * size || error > 0.5 * previous)
                return error <= 1e-4 * size;
            previous = error;
            factorization.Solve(correction);
            AddScaled(solution, 1, correction);
        }

        return previous <= 1e-4 * size;
    }
}
