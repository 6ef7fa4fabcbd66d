using System.Numerics;
using AlcLang.Runtime.Numerics.InteriorPoint;
using static AlcLang.Runtime.Numerics.Families.LaneArithmetic;
using Lanes = System.Numerics.Vector<double>;
using Mask = System.Numerics.Vector<long>;

namespace AlcLang.Runtime.Numerics.Families;

/// <summary><see cref="NewtonSystem"/> for lanes.</summary>
internal sealed class LaneSystem(CondensedPattern plan, LanePrograms programs, LaneFunctions functions, LaneBarrier barrier)
{
    private readonly CondensedFactorization factorization = new(plan, functions.Matrix);
    private readonly int variables = programs.Variables;
    private readonly Lanes[] stationarity = new Lanes[programs.Size], terms = new Lanes[programs.Size];
    private readonly Lanes[] right = new Lanes[programs.Size], solution = new Lanes[programs.Size];
    private readonly Lanes[] inverseSlackCurvature = new Lanes[programs.Rows];

    // The right-hand side for a unit change of the barrier parameter.
    private readonly Lanes[] push = new Lanes[programs.Size];

    public Lanes[] Residual { get; } = new Lanes[programs.Rows];

    public Lanes[] Step { get; } = new Lanes[programs.Size];

    /// <summary>Until the next solve, of any kind.</summary>
    public ReadOnlySpan<Lanes> MultiplierStep => solution.AsSpan(variables);

    public Lanes Error { get; private set; }

    public Lanes CentralityError { get; private set; }

    public void Measure()
    {
        CentralityError = barrier.Measure();
        var error = MeasureRows();
        for (int index = 0; index < stationarity.Length; index++)
        {
            var isFree = ~programs.IsPinned(index);
            var size = index < variables ? SizeOf(programs.Primal[index]) : Lanes.One;
            var dualResidual = Vector.Abs(stationarity[index] + barrier.Force[index]);
            error = Larger(error, Within(isFree, size * dualResidual / (Lanes.One + size * terms[index])));
            stationarity[index] = Within(isFree, stationarity[index] + programs.Barrier * barrier.Gradient[index]);
        }

        Error = error;
    }

    /// <summary>Returns the lanes whose inertia is that of a minimum.</summary>
    public Mask Factor(in Lanes regularization)
    {
        var matrix = functions.Matrix;
        for (int variable = 0; variable < variables; variable++)
        {
            var size = SizeOf(programs.Primal[variable]);
            matrix[variable] = barrier.Curvature[variable] + (regularization + new Lanes(NewtonSystem.PrimalRegularization)) / (size * size);
        }

        for (int row = 0, index = variables; row < programs.Rows; row++, index++)
        {
            var isPinned = programs.IsPinned(index);
            inverseSlackCurvature[row] = Within(~isPinned, Lanes.One / (barrier.Curvature[index] + new Lanes(NewtonSystem.LeastSlackCurvature)));
            var floor = Within(isPinned & Vector.Equals(programs.Softness[row], Lanes.Zero), new Lanes(NewtonSystem.DualRegularization));
            matrix[index] = -Larger(programs.SoftnessOf(row) + inverseSlackCurvature[row], floor);
        }

        return factorization.Factor();
    }

    /// <summary>Finds every lane's step, refines those of the mask, and returns the lanes in which that fails.</summary>
    public Mask Solve(in Mask mask)
    {
        SetRight(stationarity, right);
        for (int row = 0; row < Residual.Length; row++)
            right[variables + row] -= Residual[row];
        var haveFailed = mask & ~factorization.Solve(right, solution, mask);

        Array.Copy(solution, Step, variables);
        for (int index = variables; index < Step.Length; index++)
            Step[index] = (solution[index] - stationarity[index]) * inverseSlackCurvature[index - variables];
        return haveFailed;
    }

    public Lanes StepSize()
    {
        var size = Lanes.Zero;
        for (int variable = 0; variable < variables; variable++)
            size = Larger(size, Vector.Abs(Step[variable]) / SizeOf(programs.Primal[variable]));
        return size;
    }

    public Lanes Slope()
    {
        var slope = Lanes.Zero;
        for (int variable = 0; variable < variables; variable++)
            slope += functions.Gradient[variable] * Step[variable];
        for (int index = 0; index < Step.Length; index++)
            slope += programs.Barrier * barrier.Gradient[index] * Step[index];
        for (int row = 0; row < programs.Rows; row++)
            slope += programs.SoftnessOf(row) * programs.Multiplier[row] * solution[variables + row];
        return slope;
    }

    public Lanes RemainingChange()
    {
        var change = Lanes.Zero;
        for (int index = 0; index < Step.Length; index++)
            change += 0.5 * stationarity[index] * Step[index];
        for (int row = 0; row < programs.Rows; row++)
            change += Residual[row] * (programs.Multiplier[row] + 0.5 * solution[variables + row]);
        return change;
    }

    /// <summary>Writes the stiffness and the drift of as many of the first rows as fit, and returns the lanes where they are accurate.</summary>
    public Mask FindSensitivities(Span<Lanes> stiffness, Span<Lanes> drift, in Mask mask)
    {
        int count = drift.Length;
        var areAccurate = mask;
        SetRight(barrier.Gradient, push);
        for (int row = 0; row < count; row++)
        {
            Array.Clear(right);
            right[variables + row] = -Lanes.One;
            areAccurate = factorization.Solve(right, solution, areAccurate);

            // The matrix is symmetric, so this column of its inverse is also the row that the drift needs.
            drift[row] = -Dot(solution, push);
            for (int other = 0; other <= row; other++)
                stiffness[row * count + other] = stiffness[other * count + row] = solution[variables + other];
        }

        return areAccurate;
    }

    private void SetRight(Lanes[] gradient, Lanes[] side)
    {
        for (int variable = 0; variable < variables; variable++)
            side[variable] = -gradient[variable];
        for (int index = variables; index < side.Length; index++)
            side[index] = -gradient[index] * inverseSlackCurvature[index - variables];
    }

    /// <summary>Finds stationarity without the bounds, and returns the largest relative residual of a row.</summary>
    private Lanes MeasureRows()
    {
        int[] starts = plan.RowStarts, columns = plan.Structure.Pattern.Columns;
        for (int variable = 0; variable < variables; variable++)
            terms[variable] = Vector.Abs(stationarity[variable] = functions.Gradient[variable]);
        var error = Lanes.Zero;
        for (int row = 0, index = variables; row < Residual.Length; row++, index++)
        {
            var multiplier = programs.Multiplier[row];
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                var term = functions.Matrix[entry] * multiplier;
                stationarity[columns[entry]] += term;
                terms[columns[entry]] += Vector.Abs(term);
            }

            terms[index] = Vector.Abs(stationarity[index] = -multiplier);
            var allowance = programs.SoftnessOf(row) * (multiplier - programs.Estimate[row]);
            Residual[row] = functions.Rows[row] - programs.Primal[index] - allowance;
            error = Larger(error, Vector.Abs(Residual[row]) / SizeOf(programs.Primal[index]));
        }

        return error;
    }
}
