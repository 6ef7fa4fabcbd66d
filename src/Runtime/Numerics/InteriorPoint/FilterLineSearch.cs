namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>
/// Backtracking that accepts a step if it lowers either the barrier objective or the violation against every point in
/// a filter, with second-order corrections (Wächter and Biegler, 2006). A trial without a value is merely too long.
/// </summary>
internal sealed class FilterLineSearch(ProgramStructure structure, ScaledFunctions functions, NewtonSystem system)
{
    private const double Margin = 1e-5;
    private const double Armijo = 1e-6;
    private const int MostCorrections = 3;

    private readonly List<Merit> filter = new(16);
    private readonly double[] trial = new double[structure.Pattern.Size];
    private readonly double[] trialMultiplier = new double[structure.Tape.Rows.Length];
    private readonly double[] trialResidual = new double[structure.Tape.Rows.Length];
    private readonly double[] corrected = new double[structure.Tape.Rows.Length];
    private double smallViolation;

    /// <summary>The share of the Newton step that was last taken.</summary>
    public double Length { get; private set; }

    /// <summary>Forgets the points passed, as is due when the problem changes.</summary>
    public void Reset() => filter.Clear();

    /// <summary>The merit of the program's iterate, at which the functions and the residuals have been computed.</summary>
    public Merit Current(NonlinearProgram program) => MeritOf(program, program.Primal, program.Multiplier, system.Residual);

    /// <summary>Moves the program along the system's step and evaluates it there. Returns false, and stays, if no length will do.</summary>
    public bool Search(NonlinearProgram program)
    {
        var current = Current(program);
        if (filter.Count == 0)
        {
            smallViolation = 1e-4 * Math.Max(1, current.Violation);
            filter.Add(new Merit(double.NegativeInfinity, 1e7 * smallViolation));
        }

        double slope = system.Slope(program), fraction = FractionToBoundary(program);
        double shortest = 0.05 * (slope < 0 ? Math.Clamp(Margin * current.Violation / -slope, 1e-9, Margin) : Margin);
        double longest = Barrier.LongestStep(program, system.Step, fraction);
        for (Length = longest; Length >= shortest || Length == longest; Length /= 2)
        {
            var merit = Try(program, Length);
            if (Accepts(current, merit, slope) || (Length == longest && merit.Violation >= current.Violation && Corrects(program, current, merit, slope)))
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

    private static double FractionToBoundary(NonlinearProgram program) => Math.Clamp(1 - program.Barrier, 0.99, 1 - 1e-5);

    private void Move(NonlinearProgram program)
    {
        Barrier.Advance(program, system.Step, trial, FractionToBoundary(program));
        trialMultiplier.CopyTo(program.Multiplier, 0);
    }

    private bool Accepts(Merit current, Merit merit, double slope)
    {
        if (!double.IsFinite(merit.Objective + merit.Violation))
            return false;
        double rounding = 2e-14 * (1 + Math.Abs(current.Objective));
        foreach (var passed in filter)
        {
            if (merit.Objective > passed.Objective + rounding && merit.Violation > passed.Violation)
                return false;
        }

        // Near feasibility, a step that promises much must deliver it.
        if (current.Violation <= smallViolation && slope < 0 && Length * slope * slope > current.Violation)
            return merit.Objective <= current.Objective + Armijo * Length * slope + rounding;

        var bar = new Merit(current.Objective - Margin * current.Violation, (1 - Margin) * current.Violation);
        if (merit.Objective > bar.Objective + rounding && !(merit.Violation < bar.Violation))
            return false;

        // A gain in feasibility does not excuse an objective that leaps by orders of magnitude.
        if (merit.Objective - current.Objective > 1e5 * Math.Max(10, Math.Abs(current.Objective)))
            return false;
        filter.Add(new Merit(bar.Objective, Math.Max(bar.Violation, 1e-13 * trial.Length)));
        return true;
    }

    /// <summary>Bends a rejected step back toward the constraints. On failure, the system holds the plain step again.</summary>
    private bool Corrects(NonlinearProgram program, Merit current, Merit merit, double slope)
    {
        if (functions.IgnoresObjective || !(merit.Violation > 1e-13) || !double.IsFinite(merit.Violation))
            return false;
        system.Residual.CopyTo(corrected, 0);
        double length = Length;
        for (int correction = 0; correction < MostCorrections; correction++)
        {
            for (int row = 0; row < corrected.Length; row++)
                corrected[row] = length * corrected[row] + trialResidual[row];
            system.Solve(corrected);
            length = Barrier.LongestStep(program, system.Step, FractionToBoundary(program));
            double before = merit.Violation;
            merit = Try(program, length);
            if (Accepts(current, merit, slope))
                return true;
            if (!(merit.Violation < 0.9 * before))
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
            trial[index] = value > program.Lower[index] && value < program.Upper[index] ? value : program.Primal[index];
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
            double softness = NewtonSystem.SoftnessOf(program, row), value = functions.Rows[row];
            double wanted = value - softness * (trialMultiplier[row] - program.Estimate[row]);

            // A slack may follow its row for free where that takes it no nearer to a bound.
            if (wanted > trial[index] ? program.Upper[index] == double.PositiveInfinity : program.Lower[index] == double.NegativeInfinity)
                trial[index] = wanted;
            trialResidual[row] = wanted - trial[index];

            // Restoration is least squares: its multipliers are the residuals, and nothing is left to violate.
            if (functions.IgnoresObjective)
                (trialMultiplier[row], trialResidual[row]) = (program.Estimate[row] + (value - trial[index]) / softness, 0);
        }

        return MeritOf(program, trial, trialMultiplier, trialResidual);
    }

    private Merit MeritOf(NonlinearProgram program, double[] point, double[] multiplier, double[] residual)
    {
        double objective = functions.Objective + program.Barrier * Barrier.Value(program, point), violation = 0;
        for (int row = 0; row < residual.Length; row++)
        {
            double estimate = program.Estimate[row];
            objective += 0.5 * NewtonSystem.SoftnessOf(program, row) * (multiplier[row] - estimate) * (multiplier[row] + estimate);
            violation += Math.Abs(residual[row]);
        }

        return new Merit(objective, functions.IgnoresObjective ? 0 : violation);
    }
}

/// <summary>The barrier objective with the penalties of the soft rows, and the sum of the rows' residuals.</summary>
internal readonly record struct Merit(double Objective, double Violation);
