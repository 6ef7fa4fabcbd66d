namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>
/// The iterate at which a solver last differentiated and factored, one short step before its solution. The next solve
/// of the same program can take its first step from there, with those derivatives and factors.
/// </summary>
internal sealed class FactoredIterate(NonlinearProgram program, ScaledFunctions functions)
{
    // The factors are of no use once a row's softness has changed by more than this factor.
    private const double LargestSoftnessChange = 2;

    private readonly double[] primal = new double[program.Size], lowerDual = new double[program.Size], upperDual = new double[program.Size];
    private readonly double[] multiplier = new double[program.Rows], softness = new double[program.Rows];

    // What tells that neither the program nor the solver has been put to other use since.
    private readonly double[] finalMultiplier = new double[program.Rows];
    private (long Evaluations, double ObjectiveScale, double ObjectiveWeight) mark = (-1, 0, 0);

    public bool IsCurrent => mark == Mark && program.Multiplier.AsSpan().SequenceEqual(finalMultiplier) && HasLikeSoftness();

    private (long, double, double) Mark => (functions.Evaluator.Evaluations, program.ObjectiveScale, program.ObjectiveWeight);

    /// <summary>Before the last step of a solve.</summary>
    public void Keep()
    {
        program.Primal.CopyTo(primal, 0);
        program.LowerDual.CopyTo(lowerDual, 0);
        program.UpperDual.CopyTo(upperDual, 0);
        program.Multiplier.CopyTo(multiplier, 0);
        program.Softness.CopyTo(softness, 0);
    }

    /// <summary>After it.</summary>
    public void Seal()
    {
        program.Multiplier.CopyTo(finalMultiplier, 0);
        mark = Mark;
    }

    /// <summary>Takes back the last step, and leaves the rows their new right-hand sides.</summary>
    public void Rewind()
    {
        for (int index = 0; index < primal.Length; index++)
        {
            if (!program.IsPinned(index))
                program.Primal[index] = primal[index];
        }

        lowerDual.CopyTo(program.LowerDual, 0);
        upperDual.CopyTo(program.UpperDual, 0);
        multiplier.CopyTo(program.Multiplier, 0);
        mark.Evaluations = -1;
    }

    /// <summary>Exchanges the program's softness with that of the factors.</summary>
    public void SwapSoftness()
    {
        for (int row = 0; row < softness.Length; row++)
            (softness[row], program.Softness[row]) = (program.Softness[row], softness[row]);
    }

    private bool HasLikeSoftness()
    {
        for (int row = 0; row < softness.Length; row++)
        {
            if (Math.Max(softness[row], program.Softness[row]) > LargestSoftnessChange * Math.Min(softness[row], program.Softness[row]))
                return false;
        }

        return true;
    }
}
