using System.Runtime.CompilerServices;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>
/// One scaled problem and its primal-dual iterate: minimize f(x) with bounds on x and on a slack s for each row c(x).
/// A hard row has c = s. A soft row costs v (c - s) + (c - s)^2 / (2 softness) instead, which is the augmented
/// Lagrangian of equation 4 with softness 1 / (2 w^2); for an inequality, the slack is that of equation 6.
/// </summary>
internal sealed class NonlinearProgram
{
    // A value that dwarfs its scale is pushed as if the scale were this share of it, or rounding would undo the push.
    private const double LeastRelativeScale = 1e-6;

    // The objective's scale, the barrier parameter and the convexification end a saved state.
    private const int SavedScalars = 3;

    public NonlinearProgram(ProgramStructure structure, double[] numbers)
    {
        Structure = structure;
        Numbers = numbers;
        Variables = structure.Tape.Variables;
        Rows = structure.Tape.Rows.Length;
        Scale = new double[Size];
        Lower = new double[Size];
        Upper = new double[Size];
        Primal = new double[Size];
        LowerDual = new double[Size];
        UpperDual = new double[Size];
        Multiplier = new double[Rows];
        Softness = new double[Rows];
        Estimate = new double[Rows];
    }

    public ProgramStructure Structure { get; }

    /// <summary>The tape's coefficients and constants.</summary>
    public double[] Numbers { get; set; }

    public int Variables { get; }

    public int Rows { get; }

    /// <summary>The length of <see cref="Primal"/> and of the arrays that go with it.</summary>
    public int Size => Variables + Rows;

    /// <summary>One scaled unit of each variable and row, in the model's units.</summary>
    public double[] Scale { get; }

    /// <summary>One scaled unit of the objective, in the model's units. <see cref="RescaleObjective"/> changes it for an iterate.</summary>
    public double ObjectiveScale { get; set; } = 1;

    /// <summary>1; or 0 while a coordinator seeks feasibility, which leaves only the penalties.</summary>
    public double ObjectiveWeight { get; set; } = 1;

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>The variables, then the slacks.</summary>
    public double[] Primal { get; }

    public double[] LowerDual { get; }

    public double[] UpperDual { get; }

    public double[] Multiplier { get; }

    /// <summary>Zero for a hard row.</summary>
    public double[] Softness { get; }

    /// <summary>The paper's v: the multiplier at which a row does not give way.</summary>
    public double[] Estimate { get; }

    public QuadraticTerm? Quadratic { get; init; }

    /// <summary>The barrier parameter of the iterate; zero until there is one.</summary>
    public double Barrier { get; set; }

    /// <summary>
    /// Hard rows are relaxed by this, times the barrier parameter's root, times their multiplier less its estimate. Where
    /// the feasible set has no interior the barrier inflates multipliers, and this lets them fall again with its parameter.
    /// </summary>
    public double RowRegularization { get; set; }

    /// <summary>The latest inertia correction that made the Hessian convex, as a guess for the next.</summary>
    public double Convexification { get; set; }

    /// <summary>The length of the array that <see cref="Save"/> fills.</summary>
    public int StateLength => StateLengthOf(Size, Rows);

    /// <summary>A saved state to revert to.</summary>
    public double[] Kept => field ??= new double[StateLength];

    /// <summary>Whether a slack is pinned, as that of an equality is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsPinned(int index) => Lower[index] == Upper[index];

    /// <summary>Makes row <paramref name="row"/> an equality with this right-hand side.</summary>
    public void Pin(int row, double value) =>
        Lower[Variables + row] = Upper[Variables + row] = Primal[Variables + row] = value;

    /// <summary>
    /// Moves an entry of <see cref="Primal"/> at least <paramref name="margin"/> inside its bounds, or that share of a
    /// narrow range.
    /// </summary>
    public void PushInside(int index, double margin) =>
        Primal[index] = Inside(Primal[index], Lower[index], Upper[index], 1, margin);

    public static double Inside(double value, double lower, double upper, double scale, double margin)
    {
        double size = Math.Abs(Math.Clamp(value, lower, upper));
        double unit = Math.Max(scale, LeastRelativeScale * size);
        double push = margin * Math.Min(upper - lower, unit);
        return Math.Max(lower + push, Math.Min(upper - push, value));
    }

    public static int StateLengthOf(int size, int rows) => 3 * size + rows + SavedScalars;

    /// <summary>A row's multiplier in the model's units.</summary>
    public double UnscaledMultiplier(int row) => Multiplier[row] * ObjectiveScale / Scale[Variables + row];

    /// <summary>What the first rows, which are soft, cost at their multipliers.</summary>
    public double Penalty(int rows)
    {
        double penalty = 0;
        for (int row = 0; row < rows; row++)
            penalty += 0.5 * Softness[row] * (Multiplier[row] - Estimate[row]) * (Multiplier[row] + Estimate[row]);
        return penalty;
    }

    /// <summary>The penalty on the soft rows from this one on, in the objective's own units.</summary>
    public double SoftViolation(int firstRow)
    {
        double penalty = 0;
        for (int row = firstRow; row < Rows; row++)
            penalty += 0.5 * Softness[row] * Multiplier[row] * Multiplier[row];
        return penalty * ObjectiveScale;
    }

    /// <summary>Changes the unit of the objective, and so of everything dual.</summary>
    public void RescaleObjective(double scale)
    {
        if (scale == ObjectiveScale)
            return;
        double factor = ObjectiveScale / scale;
        for (int index = 0; index < Size; index++)
        {
            LowerDual[index] *= factor;
            UpperDual[index] *= factor;
        }

        for (int row = 0; row < Rows; row++)
            Multiplier[row] *= factor;
        Barrier *= factor;
        ObjectiveScale = scale;
    }

    /// <summary>Drops the iterate and the penalties, as if the program were new.</summary>
    public void Forget()
    {
        foreach (double[] field in (double[][])[Primal, LowerDual, UpperDual, Multiplier, Softness, Estimate])
            Array.Clear(field);
        (ObjectiveScale, ObjectiveWeight, Barrier, Convexification) = (1, 1, 0, 0);
    }

    public void Save(Span<double> state)
    {
        Primal.CopyTo(state);
        LowerDual.CopyTo(state[Size..]);
        UpperDual.CopyTo(state[(2 * Size)..]);
        Multiplier.CopyTo(state[(3 * Size)..]);
        state[^3] = ObjectiveScale;
        state[^2] = Barrier;
        state[^1] = Convexification;
    }

    public void Restore(ReadOnlySpan<double> state)
    {
        state[..Size].CopyTo(Primal);
        state.Slice(Size, Size).CopyTo(LowerDual);
        state.Slice(2 * Size, Size).CopyTo(UpperDual);
        state.Slice(3 * Size, Rows).CopyTo(Multiplier);
        ObjectiveScale = state[^3];
        Barrier = state[^2];
        Convexification = state[^1];
    }

    /// <summary>Restores the point that lies a share of the way from one state to another.</summary>
    public void Restore(ReadOnlySpan<double> from, ReadOnlySpan<double> to, double share)
    {
        Restore(to);
        int place = 0;
        foreach (double[] field in (ReadOnlySpan<double[]>)[Primal, LowerDual, UpperDual, Multiplier])
        {
            for (int index = 0; index < field.Length; index++, place++)
                field[index] = from[place] == to[place] ? to[place] : Vectors.Between(from[place], to[place], share);
        }
    }
}
