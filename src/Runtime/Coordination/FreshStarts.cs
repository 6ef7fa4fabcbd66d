using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination;

/// <summary>
/// Scales come from the start. A failure far from there may be theirs rather than the model's: an optimum ten orders of
/// magnitude away looks unbounded. So it stands only once an attempt that starts at the point reached has failed alike.
/// </summary>
internal static class FreshStarts
{
    public const int Most = 4;

    // A variable this many times larger or smaller than its scale has left it behind.
    private const double Far = 100;

    public static bool IsDoubtful(Verdict verdict) =>
        verdict is { Status: SolveStatus.Stalled or SolveStatus.Infeasible or SolveStatus.Unbounded, Cause: Cause.Method or Cause.Subproblem };

    /// <summary>The start for another attempt, or null if the point reached is no news.</summary>
    public static double[]? After(Conclusion latest, Formulation formulation)
    {
        var variables = latest.Design.Variables;
        double[] origin = new double[variables.Length];
        bool isFar = false;
        for (int index = 0; index < origin.Length; index++)
        {
            var (value, scale) = (variables[index].Value, variables[index].Scale);
            var declared = formulation.Model.Variables[index];
            if (!double.IsFinite(value))
                return null;

            // The last trace of the barrier is no size.
            origin[index] = declared.Lower == 0 && value < 1e-7 * scale ? 0 : value;
            bool hasShrunk = latest.Verdict.Status == SolveStatus.Stalled && origin[index] != 0 && Far * Math.Abs(value) < scale;
            isFar |= !declared.IsFixed && (Math.Abs(value) > Far * scale || hasShrunk);
        }

        return isFar || latest.Verdict.Status == SolveStatus.Unbounded ? origin : null;
    }

    /// <summary>Whether a later attempt adds nothing: it confirms the verdict, or runs on to where nothing can be computed.</summary>
    public static bool Upholds(Conclusion later, Conclusion earlier) =>
        later.Verdict is { Status: SolveStatus.EvaluationError, Cause: Cause.Subproblem }
        || (later.Verdict.Status == earlier.Verdict.Status && later.Verdict.Status != SolveStatus.Stalled)
        || (earlier.Verdict.Status == SolveStatus.Unbounded && later.Verdict.Status == SolveStatus.Stalled && HasRunOn(later, earlier));

    private static bool HasRunOn(Conclusion later, Conclusion earlier) =>
        later.Certificate.Objective < earlier.Certificate.Objective
        && !(later.Certificate.Kkt.Largest < 1e-2)
        && later.Design.Variables.Any(variable => Math.Abs(variable.Value) > Far * Far * variable.Scale);
}
