using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Numerics.Scaling;

/// <summary>
/// Reads scales off a tape, at a point that <see cref="StartSearch"/> finds. Every rule carries units, so a model
/// restated in other units gets the same scaled problem.
/// </summary>
/// <param name="evaluator">The tape's work space.</param>
/// <param name="numbers">The tape's numbers.</param>
/// <param name="variables">The declared variables.</param>
/// <param name="rows">The tape's first rows; any later ones are ignored.</param>
/// <param name="objective">The slot of the objective.</param>
internal readonly struct Surveyor(
    TapeEvaluator evaluator, double[] numbers, Extent[] variables, Extent[] rows, int objective)
{
    // What one pass learns of some variables tells the next about their neighbours. Each sweeps the whole tape, so a
    // longer chain of unknown scales is left to guesses.
    private const int MostPasses = 4;

    // A start below this share of the least move that matters is too small to serve as a scale.
    private const double NegligibleStart = 0.01;

    // A row's scale is at least this share of its value, so that a nearly flat row is not magnified without limit.
    private const double NegligibleSwing = 0.01;

    private readonly double[] sizes = evaluator.Scratch[0];
    private readonly double[] swings = evaluator.Scratch[1];
    private readonly double[] weights = evaluator.Scratch[2];

    private StartSearch Search => new(evaluator, numbers, variables, rows, objective);

    /// <summary>
    /// Fills in the scales that can be known, and leaves the evaluator at a good start. Returns false if no point is
    /// defined.
    /// </summary>
    public bool Survey(double[] scales)
    {
        if (!Search.FindPoint(scales, mayTouchBounds: true))
            return false;
        for (int k = 0; k < variables.Length; k++)
            scales[k] = variables[k].Scale > 0 ? variables[k].Scale : variables[k].StartSize;
        bool[]? isInferred = HasZero(scales) ? Array.ConvertAll(scales, scale => scale == 0) : null;
        InferScales(scales, mayRaise: true);
        if (isInferred is not null)
            EvenOut(new Differences(evaluator, numbers, scales, isInferred), scales);
        if (HasZero(evaluator.Values))
        {
            Swings(scales);
            Search.LeavePlateau(scales, Influences(scales, ofObjective: true));
        }

        return true;
    }

    /// <summary>
    /// After a survey, and with rows that have since got a size, fills in scales that are still unknown.
    /// </summary>
    public void Complete(double[] scales)
    {
        if (Search.FindPoint(scales, mayTouchBounds: true))
            InferScales(scales, mayRaise: false);
    }

    /// <summary>For each slot, how much it changes when one variable moves by its scale.</summary>
    public double[] Swings(double[] scales)
    {
        scales.AsSpan(0, variables.Length).CopyTo(swings);
        Magnitudes.Swings(evaluator, swings, withCurvature: true);
        return swings;
    }

    /// <summary>
    /// How much the objective changes as each variable moves by its scale, summed, and how many variables move it.
    /// </summary>
    public (double Swing, int Variables) ObjectiveSwing(double[] scales)
    {
        double largest = Swings(scales)[objective];
        if (!(largest > 0 && double.IsFinite(largest)))
            return (0, 0);
        Array.Clear(weights);
        weights[objective] = 1 / largest;
        Magnitudes.LargestPaths(evaluator, weights, withCurvature: true);
        double total = 0;
        int count = 0;
        for (int k = 0; k < variables.Length; k++)
        {
            double share = weights[k] * scales[k];
            if (share > 0)
            {
                total += largest * Math.Min(1, share);
                count++;
            }
        }

        return (total, count);
    }

    /// <summary>
    /// After <see cref="Prepare"/>, how much the objective changes as each variable moves by its scale, however little that
    /// is beside the others.
    /// </summary>
    public void ObjectiveSwings(double[] scales, double[] byVariable)
    {
        double largest = swings[objective];
        if (!(largest > 0 && double.IsFinite(largest)))
            return;
        foreach (bool withCurvature in (ReadOnlySpan<bool>)[false, true])
        {
            Array.Clear(weights);
            weights[objective] = 1 / largest;
            Magnitudes.LargestPaths(evaluator, weights, withCurvature);
            for (int k = 0; k < byVariable.Length; k++)
            {
                // By curvature, a weight is the root of a share of the largest swing.
                double share = Math.Min(1, weights[k] * scales[k]);
                byVariable[k] = Math.Max(byVariable[k], largest * (withCurvature ? share * share : share));
            }
        }
    }

    /// <summary>Gives a program its scales, bounds and variables, at a point strictly inside those bounds.</summary>
    public void Prepare(NonlinearProgram program, double[] scales)
    {
        var tape = evaluator.Tape;
        for (int k = 0; k < variables.Length; k++)
            scales[k] = scales[k] > 0 ? scales[k] : variables[k].Guess;
        Search.FindPoint(scales, mayTouchBounds: false);
        Swings(scales);
        for (int k = 0; k < tape.Variables; k++)
        {
            int slot = tape.SlotOfVariable(k);
            if (k < variables.Length)
                Set(program, k, variables[k], scales[k]);
            else
                Set(program, k, Extent.Free, SizeOf(slot));
            program.Primal[k] = evaluator.Values[slot] / program.Scale[k];
        }

        scales.AsSpan(0, variables.Length).CopyTo(sizes);
        Magnitudes.Swings(evaluator, sizes, withCurvature: false);
        for (int row = 0; row < rows.Length; row++)
            Set(program, tape.Variables + row, rows[row], ScaleAtItsBound(row, bySlope: sizes[tape.Rows[row]]));
        for (int k = 0; k < tape.Lifted.Length; k++)
            Set(program, program.Size - tape.Lifted.Length + k, new Extent(0, 0, 0, 0), swings[tape.Lifted[k]]);
    }

    /// <summary>
    /// The scale of a row, after <see cref="Swings"/>: its swing, unless that is negligible beside its distance from
    /// zero.
    /// </summary>
    public double ScaleOfRow(int row)
    {
        int slot = evaluator.Tape.Rows[row];
        double leastScale = NegligibleSwing * Math.Abs(evaluator.Values[slot]);
        return UsableScale(rows[row].Scale > 0 ? rows[row].Scale : Math.Max(swings[slot], leastScale));
    }

    /// <summary>The size of a slot that stands as a quantity of its own, after <see cref="Swings"/>.</summary>
    public double SizeOf(int slot) => Math.Max(swings[slot], Math.Abs(evaluator.Values[slot]));

    public static void Set(NonlinearProgram program, int index, in Extent extent, double scale)
    {
        scale = UsableScale(scale);
        program.Scale[index] = scale;
        program.Lower[index] = extent.Lower / scale;
        program.Upper[index] = extent.Upper / scale;
    }

    private static double UsableScale(double scale) => scale > 0 && double.IsFinite(scale) ? scale : 1;

    /// <summary>The move that matters to rows and objective alike, as far as the bounds allow.</summary>
    private static double ScaleFromInfluences(in Extent variable, double onRows, double onObjective)
    {
        double typical = onRows > 0 && onObjective > 0
            ? 1 / Math.Sqrt(onRows * onObjective)
            : LeastMove(onRows, onObjective);
        double size = Math.Min(typical, variable.LargestSize);
        return size < double.PositiveInfinity ? size : variable.BoundSize;
    }

    /// <summary>Raises a scale that was read off a start far too small to matter.</summary>
    private static double RaisedScale(in Extent variable, double scale, double leastMove)
    {
        if (variable.Scale > 0 || !double.IsFinite(leastMove))
            return scale;
        return Math.Max(scale, NegligibleStart * Math.Min(leastMove, variable.LargestSize));
    }

    private static double LeastMove(double onRows, double onObjective) => 1 / Math.Max(onRows, onObjective);

    private bool HasZero(double[] byVariable) => Vectors.HasZero(byVariable.AsSpan(0, variables.Length));

    /// <summary>Fills in the scale of each variable from the functions, leaving 0 where nothing tells.</summary>
    private void InferScales(double[] scales, bool mayRaise)
    {
        for (int pass = 0; pass < MostPasses && (pass == 0 || HasZero(scales)); pass++)
        {
            Swings(scales);

            // The range makes a copy, since the next call reuses the array.
            double[] onRows = Influences(scales, ofObjective: false)[..variables.Length];
            double[] onObjective = Influences(scales, ofObjective: true);
            for (int k = 0; k < variables.Length; k++)
            {
                if (scales[k] == 0)
                    scales[k] = ScaleFromInfluences(variables[k], onRows[k], onObjective[k]);
                else if (mayRaise && pass == 0)
                    scales[k] = RaisedScale(variables[k], scales[k], LeastMove(onRows[k], onObjective[k]));
            }
        }
    }

    /// <summary>
    /// An inequality whose swing comes of its curvature, as that of a square at zero, may reach its bound long before
    /// that swing. Its scale is then its slope where it does: twice the root of the swing times the room.
    /// </summary>
    private double ScaleAtItsBound(int row, double bySlope)
    {
        double scale = ScaleOfRow(row), value = evaluator.Values[evaluator.Tape.Rows[row]];
        double room = Math.Min(rows[row].Upper - value, value - rows[row].Lower);
        double least = Math.Max(bySlope, NegligibleSwing * Math.Abs(value));
        return rows[row].Scale > 0 || !(room > 0) ? scale : Math.Min(scale, Math.Max(least, 2 * Math.Sqrt(room * scale)));
    }

    /// <summary>Raises scales that only a difference has held down, as far as bounds and other functions allow.</summary>
    private void EvenOut(in Differences differences, double[] scales)
    {
        if (!differences.HaveDwarf())
            return;
        differences.SetSlopes(areKept: false);
        Swings(scales);
        double[] ceilings = Influences(scales, ofObjective: false)[..variables.Length];
        double[] onObjective = Influences(scales, ofObjective: true);
        differences.SetSlopes(areKept: true);
        for (int k = 0; k < ceilings.Length; k++)
            ceilings[k] = Math.Min(variables[k].LargestSize, LeastMove(ceilings[k], onObjective[k]));
        differences.RaiseDwarfs(ceilings);
    }

    /// <summary>
    /// For each variable, the inverse of the least move that changes the objective, or some row, by its own size.
    /// It needs the <see cref="Swings"/> of these scales.
    /// </summary>
    private double[] Influences(double[] scales, bool ofObjective)
    {
        for (int k = 0; k < variables.Length; k++)
            sizes[k] = scales[k];
        Magnitudes.LargestTerms(evaluator, numbers, sizes, withConstants: !ofObjective);
        Array.Clear(weights);
        if (ofObjective)
            Seed(objective, boundSize: 0);
        else
            SeedBoundedRows();
        Magnitudes.LargestPaths(evaluator, weights, withCurvature: true);
        return weights;
    }

    private void SeedBoundedRows()
    {
        for (int row = 0; row < rows.Length; row++)
        {
            if (double.IsFinite(rows[row].Lower) || double.IsFinite(rows[row].Upper))
                Seed(evaluator.Tape.Rows[row], rows[row].BoundSize);
        }
    }

    /// <summary>Weighs a function by the inverse of its size.</summary>
    private void Seed(int slot, double boundSize)
    {
        double size = Math.Max(Math.Max(sizes[slot], swings[slot]), boundSize);
        if (size > 0)
            weights[slot] = Math.Max(weights[slot], 1 / size);
    }
}
