namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>
/// Backtracking that accepts a step if it lowers either the barrier objective or the violation against every point in
/// a filter, with second-order corrections (Wächter and Biegler, 2006). A trial without a value is merely too long.
/// </summary>
internal sealed class FilterLineSearch(ProgramStructure structure, ScaledFunctions functions, NewtonSystem system)
{
    // The least share of the distance to a bound that a step may use (tau_min). The share rises as the barrier
    // parameter falls, but only to the largest, so that no single step all but lands on a bound.
    public const double LeastFractionToBoundary = 0.99;
    public const double LargestFractionToBoundary = 1 - 1e-5;

    // Second-order corrections go on for so many (max_soc, 4), while each cuts the violation so far (kappa_soc, 0.99).
    private const int MostCorrections = 3;
    private const double CorrectionDecrease = 0.9;

    private readonly double[] trial = new double[structure.Pattern.Size];
    private readonly double[] trialMultiplier = new double[structure.Tape.Rows.Length];
    private readonly double[] trialResidual = new double[structure.Tape.Rows.Length];
    private readonly double[] corrected = new double[structure.Tape.Rows.Length];
    private Filter filter = new();

    /// <summary>The share of the Newton step that was last taken.</summary>
    public double Length { get; private set; }

    /// <summary>Forgets the points passed, as is due when the problem changes.</summary>
    public void Reset() => filter.Clear();

    /// <summary>
    /// The merit of the program's iterate, at which the functions and the residuals have been computed.
    /// </summary>
    public Merit Current(NonlinearProgram program) =>
        MeritOf(program, program.Primal, program.Multiplier, system.Residual);

    /// <summary>
    /// Moves the program along the system's step and evaluates it there. Returns false, and stays, if no length will
    /// do.
    /// </summary>
    public bool Search(NonlinearProgram program)
    {
        var current = Current(program);
        filter.Begin(current);
        double slope = system.Slope(program);
        double shortest = Filter.ShortestLength(current, slope);
        double longest = LongestLength(program);
        for (Length = longest; Length >= shortest || Length == longest; Length /= 2)
        {
            var merit = Try(program, Length);
            bool mayCorrect = Length == longest && merit.Violation >= current.Violation;
            if (Accepts(current, merit, slope) || (mayCorrect && CorrectsToSecondOrder(program, current, merit, slope)))
            {
                Move(program);
                return true;
            }

            if (!(Length > 0))
                break;
        }

        return false;
    }

    /// <summary>Takes this share of the system's step without looking at the functions.</summary>
    public void Take(NonlinearProgram program, double length)
    {
        Place(program, length);
        Move(program);
    }

    /// <summary>Takes this share of the system's step if the functions have a value there.</summary>
    public bool TakeIfDefined(NonlinearProgram program, double length)
    {
        if (double.IsNaN(Try(program, length).Objective))
            return false;
        Move(program);
        return true;
    }

    /// <summary>The share of the system's step that stays inside the bounds.</summary>
    public double LongestLength(NonlinearProgram program) =>
        Barrier.LongestStep(program, system.Step, FractionToBoundary(program));

    private static double FractionToBoundary(NonlinearProgram program) =>
        Math.Clamp(1 - program.Barrier, LeastFractionToBoundary, LargestFractionToBoundary);

    private void Move(NonlinearProgram program)
    {
        Barrier.Advance(program, system.Step, trial, FractionToBoundary(program));
        trialMultiplier.CopyTo(program.Multiplier, 0);
    }

    private bool Accepts(Merit current, Merit merit, double slope) =>
        filter.Accepts(current, merit, slope, Length, trial.Length);

    /// <summary>
    /// Bends a rejected step back toward the constraints. On failure, the system holds the plain step again.
    /// </summary>
    private bool CorrectsToSecondOrder(NonlinearProgram program, Merit current, Merit merit, double slope)
    {
        bool isCorrectable = merit.Violation > Filter.RoundingViolation && double.IsFinite(merit.Violation);
        if (functions.IgnoresObjective || !isCorrectable)
            return false;
        system.Residual.CopyTo(corrected, 0);
        double length = Length;
        for (int correction = 0; correction < MostCorrections; correction++)
        {
            for (int row = 0; row < corrected.Length; row++)
                corrected[row] = length * corrected[row] + trialResidual[row];
            system.Solve(corrected);
            length = LongestLength(program);
            double before = merit.Violation;
            merit = Try(program, length);
            if (Accepts(current, merit, slope))
                return true;
            if (!(merit.Violation < CorrectionDecrease * before))
                break;
        }

        system.Solve(system.Residual);
        return false;
    }

    private void Place(NonlinearProgram program, double length)
    {
        for (int index = 0; index < trial.Length; index++)
        {
            double value = program.Primal[index] + length * system.Step[index];

            // Rounding must not land on a bound.
            bool isInside = value > program.Lower[index] && value < program.Upper[index];
            trial[index] = isInside ? value : program.Primal[index];
        }

        for (int row = 0; row < trialMultiplier.Length; row++)
            trialMultiplier[row] = program.Multiplier[row] + length * system.MultiplierStep[row];
    }

    private Merit Try(NonlinearProgram program, double length)
    {
        Place(program, length);
        if (!functions.Evaluate(program, trial))
            return new Merit(double.NaN, double.NaN);
        for (int row = 0; row < program.Rows; row++)
        {
            int index = program.Variables + row;
            double softness = NewtonSystem.SoftnessOf(program, row);
            double value = functions.Rows[row];
            double wanted = value - softness * (trialMultiplier[row] - program.Estimate[row]);

            // A slack may follow its row for free where that takes it no nearer to a bound.
            bool mayFollow = wanted > trial[index]
                ? program.Upper[index] == double.PositiveInfinity
                : program.Lower[index] == double.NegativeInfinity;
            if (mayFollow)
                trial[index] = wanted;
            trialResidual[row] = wanted - trial[index];

            // Restoration is least squares: its multipliers are the residuals, and nothing is left to violate.
            if (functions.IgnoresObjective)
            {
                trialMultiplier[row] = program.Estimate[row] + (value - trial[index]) / softness;
                trialResidual[row] = 0;
            }
        }

        return MeritOf(program, trial, trialMultiplier, trialResidual);
    }

    private Merit MeritOf(NonlinearProgram program, double[] point, double[] multiplier, double[] residual)
    {
        double objective = functions.Objective + program.Barrier * Barrier.Value(program, point);
        double violation = 0;
        for (int row = 0; row < residual.Length; row++)
        {
            double estimate = program.Estimate[row];
            double softness = NewtonSystem.SoftnessOf(program, row);
            objective += 0.5 * softness * (multiplier[row] - estimate) * (multiplier[row] + estimate);
            violation += Math.Abs(residual[row]);
        }

        return new Merit(objective, functions.IgnoresObjective ? 0 : violation);
    }
}
