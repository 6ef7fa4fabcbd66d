using System.Numerics;
using static AlcLang.Runtime.Numerics.Families.LaneArithmetic;
using Lanes = System.Numerics.Vector<double>;
using Mask = System.Numerics.Vector<long>;

namespace AlcLang.Runtime.Numerics.Families;

/// <summary>
/// Solves the KKT systems of all lanes by the factors L D L' of their condensed matrices. Hard rows are softened for
/// those, and iterative refinement takes that back.
/// </summary>
internal sealed class CondensedFactorization(CondensedPattern plan, Lanes[] matrix)
{
    // A row's compliance is at least this share of its squared length. Rounding then leaves about what one correction
    // settles. More would save digits there, but the error of softening grows along a chain of rows.
    private const double LeastCompliance = 1e-10;

    // A correction this small beside the solution leaves an error of about its square. Few lanes settle after the third.
    private const double SettledCorrection = 1e-6;
    private const int MostCorrections = 3;

    private readonly int variables = plan.Order.Length;
    private readonly int[] rows = plan.Structure.Pattern.Rows, columns = plan.Structure.Pattern.Columns;

    // The diagonal ends up inverted.
    private readonly Lanes[] factors = new Lanes[plan.Variables.Length];
    private readonly Lanes[] stiffness = new Lanes[plan.RowStarts.Length - 1];
    private readonly Lanes[] correction = new Lanes[plan.Structure.Pattern.Size];

    /// <summary>Returns the lanes whose inertia is that of a minimum.</summary>
    public Mask Factor()
    {
        Condense();
        Lanes[] entries = factors;
        int[] starts = plan.ColumnStarts, places = plan.UpdatePlaces;
        var arePositive = Mask.AllBitsSet;
        for (int column = 0, next = 0; column < variables; column++)
        {
            ref var pivot = ref entries[plan.Order[column]];
            arePositive &= Vector.GreaterThan(pivot, Lanes.Zero);
            var inverse = pivot = Lanes.One / pivot;
            for (int first = starts[column]; first < starts[column + 1]; first++)
            {
                var entry = entries[first];
                entries[first] = entry * inverse;
                for (int second = starts[column]; second <= first; second++)
                    entries[places[next++]] -= entry * entries[second];
            }
        }

        return arePositive;
    }

    /// <summary>Returns the lanes of the mask whose solutions are accurate.</summary>
    public Mask Solve(Lanes[] right, Lanes[] solution, in Mask mask)
    {
        right.CopyTo(solution, 0);
        Substitute(solution);
        var open = mask;
        for (int corrections = 0; corrections < MostCorrections && open != Mask.Zero; corrections++)
        {
            FindResidual(right, solution);
            Substitute(correction);
            Lanes size = Lanes.Zero, change = Lanes.Zero;
            for (int index = 0; index < solution.Length; index++)
            {
                size += Vector.Abs(solution[index] += Within(open, correction[index]));
                change += Vector.Abs(correction[index]);
            }

            open &= ~(Vector.LessThanOrEqual(change, SettledCorrection * size) & AreFinite(size));
        }

        return mask & ~open;
    }

    private void Condense()
    {
        Lanes[] entries = factors, values = matrix;
        int[] starts = plan.RowStarts, places = plan.RowPlaces;
        Array.Copy(values, entries, variables);
        entries.AsSpan(variables).Clear();
        for (int entry = 0; entry < plan.HessianPlaces.Length; entry++)
            entries[plan.HessianPlaces[entry]] += values[correction.Length + entry];
        for (int row = 0, next = 0; row < stiffness.Length; row++)
        {
            var squares = Lanes.Zero;
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
                squares += values[entry] * values[entry];
            var weight = stiffness[row] = Lanes.One / Larger(-values[variables + row], LeastCompliance * squares);
            for (int first = starts[row]; first < starts[row + 1]; first++)
            {
                var weighted = weight * values[first];
                for (int second = starts[row]; second <= first; second++)
                    entries[places[next++]] += weighted * values[second];
            }
        }
    }

    /// <summary>Replaces a right-hand side by the solution of the softened system.</summary>
    private void Substitute(Lanes[] vector)
    {
        Lanes[] values = matrix;
        int[] starts = plan.RowStarts, variableOf = columns;
        for (int row = 0; row < stiffness.Length; row++)
        {
            var force = stiffness[row] * vector[variables + row];
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
                vector[variableOf[entry]] += force * values[entry];
        }

        SubstituteVariables(vector);
        for (int row = 0; row < stiffness.Length; row++)
        {
            var stretch = -vector[variables + row];
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
                stretch += values[entry] * vector[variableOf[entry]];
            vector[variables + row] = stiffness[row] * stretch;
        }
    }

    private void SubstituteVariables(Lanes[] vector)
    {
        Lanes[] entries = factors;
        int[] order = plan.Order, starts = plan.ColumnStarts, variableOf = plan.Variables;
        for (int column = 0; column < order.Length; column++)
        {
            var value = vector[order[column]];
            for (int place = starts[column]; place < starts[column + 1]; place++)
                vector[variableOf[place]] -= entries[place] * value;
        }

        for (int column = order.Length - 1; column >= 0; column--)
        {
            var value = vector[order[column]] * entries[order[column]];
            for (int place = starts[column]; place < starts[column + 1]; place++)
                value -= entries[place] * vector[variableOf[place]];
            vector[order[column]] = value;
        }
    }

    private void FindResidual(Lanes[] right, Lanes[] solution)
    {
        Lanes[] residual = correction, values = matrix;
        int[] starts = plan.RowStarts, columnOf = columns;
        for (int index = 0; index < residual.Length; index++)
            residual[index] = right[index] - values[index] * solution[index];

        int entry = residual.Length;
        for (int end = starts[0]; entry < end; entry++)
        {
            int row = rows[entry], column = columnOf[entry];
            residual[row] -= values[entry] * solution[column];
            if (row != column)
                residual[column] -= values[entry] * solution[row];
        }

        for (int row = 0, index = variables; index < residual.Length; row++, index++)
        {
            Lanes rest = residual[index], multiplier = solution[index];
            for (int end = starts[row + 1]; entry < end; entry++)
            {
                int column = columnOf[entry];
                rest -= values[entry] * solution[column];
                residual[column] -= values[entry] * multiplier;
            }

            residual[index] = rest;
        }
    }
}
