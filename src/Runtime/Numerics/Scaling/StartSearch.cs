using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Numerics.Scaling;

/// <summary>
/// Finds a point where a tape has values and derivatives. It takes what <see cref="Surveyor"/> takes.
/// </summary>
internal readonly struct StartSearch(
    TapeEvaluator evaluator, double[] numbers, Extent[] variables, Extent[] rows, int objective)
{
    // The chance of finding a small domain against the cost of the search.
    private const int MostAttempts = 60;

    // The attempt that takes the start as it is declared, even on a bound.
    private const int DeclaredStart = -1;

    // How many patterns of signs are tried off a plateau, at one evaluation each.
    private const int PlateauPatterns = 4;

    // The move off a plateau, in scales: far enough for high powers to have a slope, and still near the start.
    private const double PlateauStep = 0.3;

    /// <summary>
    /// Leaves the evaluator at the first point that is defined, of the start and ever wider guesses, and returns true;
    /// or at the start, and returns false. <paramref name="scales"/> has 0 where one is unknown.
    /// </summary>
    public bool FindPoint(double[] scales, bool mayTouchBounds)
    {
        int first = mayTouchBounds ? DeclaredStart : 0;
        for (int attempt = first; attempt < MostAttempts; attempt++)
        {
            if (IsDefinedAt(attempt, scales))
                return true;
        }

        return IsDefinedAt(first, scales);
    }

    /// <summary>
    /// At a start of zero, a term such as x y z or -x^4 has neither slope nor curvature, and no Newton step would ever
    /// leave it. Moves the start of such variables, which have no influence, aside if that lowers the objective.
    /// </summary>
    public void LeavePlateau(double[] scales, double[] influences)
    {
        var flat = new List<int>(0);
        for (int k = 0; k < variables.Length; k++)
        {
            if (evaluator.Values[k] == 0 && influences[k] == 0)
                flat.Add(k);
        }

        if (flat.Count == 0)
            return;
        if (BestPattern(flat, scales) is { } pattern)
        {
            foreach (int k in flat)
                variables[k] = variables[k] with { Start = Aside(k, pattern, scales) };
        }

        FindPoint(scales, mayTouchBounds: true);
    }

    /// <summary>The pattern of moves that lowers the objective most, or null if none does.</summary>
    private int? BestPattern(List<int> flat, double[] scales)
    {
        double[] values = evaluator.Values;
        double lowest = values[objective];
        int? best = null;
        for (int pattern = 0; pattern < PlateauPatterns; pattern++)
        {
            foreach (int k in flat)
                values[k] = Aside(k, pattern, scales);
            evaluator.Evaluate(numbers);
            if (values[objective] < lowest)
            {
                lowest = values[objective];
                best = pattern;
            }
        }

        return best;
    }

    /// <summary>All variables up, all down, and then every second or every third down.</summary>
    private double Aside(int k, int pattern, double[] scales)
    {
        double step = PlateauStep * ScaleOrGuess(k, scales);
        bool goesDown = pattern > 0 && k % pattern == 0;
        return Math.Clamp(goesDown ? -step : step, variables[k].Lower, variables[k].Upper);
    }

    private double ScaleOrGuess(int k, double[] scales) => scales[k] > 0 ? scales[k] : variables[k].Guess;

    private bool IsDefinedAt(int attempt, double[] scales)
    {
        for (int k = 0; k < variables.Length; k++)
        {
            evaluator.Values[k] = attempt == DeclaredStart
                ? variables[k].Start
                : variables[k].Candidate(attempt, k, ScaleOrGuess(k, scales));
        }

        return HasValues() && HasDerivatives();
    }

    private bool HasValues()
    {
        evaluator.Evaluate(numbers);
        double all = evaluator.Values[objective];
        for (int row = 0; row < rows.Length; row++)
            all += rows[row].IsIgnored ? 0 : evaluator.Values[evaluator.Tape.Rows[row]];
        return double.IsFinite(all);
    }

    private bool HasDerivatives()
    {
        evaluator.Differentiate(numbers);
        Array.Clear(evaluator.Adjoints);
        evaluator.Adjoints[objective] = 1;

        // Irrational weights keep one row from cancelling another, and so hiding a derivative that is not finite.
        for (int row = 0; row < rows.Length; row++)
            evaluator.Adjoints[evaluator.Tape.Rows[row]] += rows[row].IsIgnored ? 0 : 1 / (row + Math.PI);
        evaluator.Reverse();
        var gradient = evaluator.Adjoints.AsSpan(0, variables.Length);
        return double.IsFinite(Vectors.Largest(gradient)) && evaluator.FirstInfiniteCurvature() < 0;
    }
}
