using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Numerics.Scaling;

/// <summary>
/// Finds a point at which a tape has values and derivatives, and reads scales off it. Every rule carries units, so a
/// model restated in other units gets the same scaled problem.
/// </summary>
/// <param name="evaluator">The tape's work space.</param>
/// <param name="numbers">The tape's numbers.</param>
/// <param name="variables">The declared variables.</param>
/// <param name="rows">The tape's first rows; any later ones are ignored.</param>
/// <param name="objective">The slot of the objective.</param>
internal readonly struct Surveyor(TapeEvaluator evaluator, double[] numbers, Extent[] variables, Extent[] rows, int objective)
{
    private const int MostAttempts = 60;
    private const int MostAttemptsWithAnalyses = 12;
    private const int PlateauPatterns = 4;

    private readonly double[] sizes = evaluator.Scratch[0], swings = evaluator.Scratch[1], weights = evaluator.Scratch[2];

    /// <summary>Fills in the scales that can be known, and leaves the evaluator at a good start. Returns false if no point is defined.</summary>
    public bool Survey(double[] scales)
    {
        if (!FindPoint(scales, mayTouchBounds: true))
            return false;
        for (int k = 0; k < variables.Length; k++)
            scales[k] = variables[k].Scale > 0 ? variables[k].Scale : variables[k].StartSize;
        InferScales(scales, mayRaise: true);
        LeavePlateau(scales);
        return true;
    }

    /// <summary>After a survey, and with rows that have since got a size, fills in scales that are still unknown.</summary>
    public void Complete(double[] scales)
    {
        if (FindPoint(scales, mayTouchBounds: true))
            InferScales(scales, mayRaise: false);
    }

    /// <summary>
    /// Leaves the evaluator at the first point that is defined, of the start and ever wider guesses, and returns true;
    /// or at the start, and returns false. <paramref name="scales"/> has 0 where one is unknown.
    /// </summary>
    private bool FindPoint(double[] scales, bool mayTouchBounds)
    {
        int attempts = evaluator.Tape.HasAnalyses ? MostAttemptsWithAnalyses : MostAttempts, first = mayTouchBounds ? -1 : 0;
        for (int attempt = first; attempt < attempts; attempt++)
        {
            if (IsDefinedAt(attempt, scales))
                return true;
        }

        return IsDefinedAt(first, scales);
    }

    /// <summary>Fills in the scale of each variable from its declaration and the functions, leaving 0 where nothing tells.</summary>
    private void InferScales(double[] scales, bool mayRaise)
    {
        // What one pass learns of some variables tells the next about their neighbours.
        for (int pass = 0; pass < 4 && (pass == 0 || Array.IndexOf(scales, 0, 0, variables.Length) >= 0); pass++)
        {
            double[] byRows = Influences(scales, ofObjective: false)[..variables.Length], byObjective = Influences(scales, ofObjective: true);
            for (int k = 0; k < variables.Length; k++)
            {
                double least = 1 / Math.Max(byRows[k], byObjective[k]), reach = variables[k].Reach;
                double typical = byRows[k] > 0 && byObjective[k] > 0 ? 1 / Math.Sqrt(byRows[k] * byObjective[k]) : least;
                if (scales[k] == 0)
                    scales[k] = Math.Min(typical, reach) is var size and < double.PositiveInfinity ? size : variables[k].BoundSize;
                else if (mayRaise && pass == 0 && !(variables[k].Scale > 0) && double.IsFinite(least))
                    scales[k] = Math.Max(scales[k], 0.01 * Math.Min(least, reach)); // A start far too small to matter.
            }
        }
    }

    /// <summary>
    /// At a start of zero, a term such as x y z or -x^4 has neither slope nor curvature, and no Newton step would ever
    /// leave it. Moves the start of such variables aside, if that lowers the objective.
    /// </summary>
    private void LeavePlateau(double[] scales)
    {
        if (Array.IndexOf(evaluator.Values, 0, 0, variables.Length) < 0)
            return;
        double[] values = evaluator.Values, influences = Influences(scales, ofObjective: true);
        var blind = new List<int>(0);
        for (int k = 0; k < variables.Length; k++)
        {
            if (values[k] == 0 && influences[k] == 0)
                blind.Add(k);
        }

        (double Objective, int Pattern) best = (values[objective], -1);
        for (int pattern = 0; pattern < PlateauPatterns && blind.Count > 0; pattern++)
        {
            foreach (int k in blind)
                values[k] = Aside(k, pattern, scales);
            evaluator.Evaluate(numbers);
            if (values[objective] < best.Objective)
                best = (values[objective], pattern);
        }

        foreach (int k in best.Pattern < 0 ? [] : blind)
            variables[k] = variables[k] with { Start = Aside(k, best.Pattern, scales) };
        if (blind.Count > 0)
            FindPoint(scales, mayTouchBounds: true);
    }

    /// <summary>For each slot, how much it changes when one variable moves by its scale.</summary>
    public double[] Swings(double[] scales)
    {
        scales.AsSpan(0, variables.Length).CopyTo(swings);
        Magnitudes.Swings(evaluator, swings, withCurvature: true);
        return swings;
    }

    /// <summary>How much the objective changes as each variable moves by its scale, summed, and how many variables move it.</summary>
    public (double Swing, int Variables) ObjectiveSwing(double[] scales)
    {
        double largest = Swings(scales)[objective], total = 0;
        if (!(largest > 0 && double.IsFinite(largest)))
            return (0, 0);
        Array.Clear(weights);
        weights[objective] = 1 / largest;
        Magnitudes.LargestPaths(evaluator, weights, withCurvature: true);
        int count = 0;
        for (int k = 0; k < variables.Length; k++)
        {
            if (weights[k] * scales[k] > 0)
                (total, count) = (total + largest * Math.Min(1, weights[k] * scales[k]), count + 1);
        }

        return (total, count);
    }

    /// <summary>Gives a program its scales, bounds and variables, at a point strictly inside those bounds.</summary>
    public void Prepare(NonlinearProgram program, double[] scales)
    {
        var tape = evaluator.Tape;
        for (int k = 0; k < variables.Length; k++)
            scales[k] = scales[k] > 0 ? scales[k] : variables[k].Guess;
        FindPoint(scales, mayTouchBounds: false);
        Swings(scales);
        for (int k = 0; k < tape.Variables; k++)
        {
            int slot = tape.SlotOfVariable(k);
            Set(program, k, k < variables.Length ? variables[k] : Extent.Free, k < variables.Length ? scales[k] : SizeOf(slot));
            program.Primal[k] = evaluator.Values[slot] / program.Scale[k];
        }

        for (int row = 0; row < rows.Length; row++)
            Set(program, tape.Variables + row, rows[row], ScaleOfRow(row));
        for (int k = 0; k < tape.Lifted.Length; k++)
            Set(program, program.Size - tape.Lifted.Length + k, new Extent(0, 0, 0, 0), swings[tape.Lifted[k]]);
    }

    /// <summary>The scale of a row, after <see cref="Swings"/>: its swing, unless that is negligible beside its distance from zero.</summary>
    public double ScaleOfRow(int row)
    {
        int slot = evaluator.Tape.Rows[row];
        double scale = rows[row].Scale > 0 ? rows[row].Scale : Math.Max(swings[slot], 0.01 * Math.Abs(evaluator.Values[slot]));
        return scale > 0 && double.IsFinite(scale) ? scale : 1;
    }

    /// <summary>The size of a slot that stands as a quantity of its own, after <see cref="Swings"/>.</summary>
    public double SizeOf(int slot) => Math.Max(swings[slot], Math.Abs(evaluator.Values[slot]));

    public static void Set(NonlinearProgram program, int index, in Extent extent, double scale)
    {
        scale = scale > 0 && double.IsFinite(scale) ? scale : 1;
        (program.Scale[index], program.Lower[index], program.Upper[index]) = (scale, extent.Lower / scale, extent.Upper / scale);
    }

    /// <summary>All variables up, all down, and then every second or every third down.</summary>
    private double Aside(int k, int pattern, double[] scales)
    {
        double step = 0.3 * (scales[k] > 0 ? scales[k] : variables[k].Guess);
        return Math.Clamp(pattern > 0 && k % pattern == 0 ? -step : step, variables[k].Lower, variables[k].Upper);
    }

    private bool IsDefinedAt(int attempt, double[] scales)
    {
        for (int k = 0; k < variables.Length; k++)
            evaluator.Values[k] = attempt < 0 ? variables[k].Start : variables[k].Candidate(attempt, k, scales[k] > 0 ? scales[k] : variables[k].Guess);
        evaluator.Evaluate(numbers);
        var rowSlots = evaluator.Tape.Rows.AsSpan(0, rows.Length);
        double all = evaluator.Values[objective];
        for (int row = 0; row < rows.Length; row++)
            all += rows[row].IsIgnored ? 0 : evaluator.Values[rowSlots[row]];
        if (!double.IsFinite(all))
            return false;

        evaluator.Differentiate(numbers);
        Array.Clear(evaluator.Adjoints);
        evaluator.Adjoints[objective] = 1;
        for (int row = 0; row < rowSlots.Length; row++)
            evaluator.Adjoints[rowSlots[row]] += rows[row].IsIgnored ? 0 : 1 / (row + Math.PI);
        evaluator.Reverse();
        return double.IsFinite(Vectors.Largest(evaluator.Adjoints.AsSpan(0, variables.Length))) && evaluator.FirstInfiniteCurvature() < 0;
    }

    /// <summary>For each variable, the inverse of the least move that changes the objective, or some row, by its own size.</summary>
    private double[] Influences(double[] scales, bool ofObjective)
    {
        Swings(scales);
        for (int k = 0; k < variables.Length; k++)
            sizes[k] = scales[k];
        Magnitudes.LargestTerms(evaluator, numbers, sizes, withConstants: !ofObjective);
        Array.Clear(weights);
        for (int row = 0; row < (ofObjective ? 1 : rows.Length); row++)
        {
            int slot = ofObjective ? objective : evaluator.Tape.Rows[row];
            double size = Math.Max(Math.Max(sizes[slot], swings[slot]), ofObjective ? 0 : rows[row].BoundSize);
            if (size > 0 && (ofObjective || double.IsFinite(rows[row].Lower) || double.IsFinite(rows[row].Upper)))
                weights[slot] = Math.Max(weights[slot], 1 / size);
        }

        Magnitudes.LargestPaths(evaluator, weights, withCurvature: true);
        return weights;
    }
}
