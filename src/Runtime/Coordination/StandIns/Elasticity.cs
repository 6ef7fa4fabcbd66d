using AlcLang.Runtime.Files;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Coordination.StandIns;

/// <summary>
/// How far the constraints of a stand-in problem give way. They must, since the trust region may hold no feasible point.
/// They give in proportion to the violation at the centre, so that they are hard in the end.
/// </summary>
internal sealed class Elasticity
{
    // The scaled multiplier at which a constraint gives way by the whole violation at the centre, at first and at most.
    private const double LeastForce = 1e3, LargestForce = 1e9;
    private const double Stiffening = 32;

    // A soft row's give must not vanish in rounding.
    private const double LeastSoftness = 1e-14;

    // The share of the violation that a step may leave, if it is free and if the radius has cut it short.
    private const double LeftByFreeStep = 0.01, LeftByShortStep = 0.99;

    // A violation below this share of the tolerance needs no more force.
    private const double NegligibleShare = 0.1;

    // A penalty this many times the objective's scale leaves the objective no say.
    private const double Dominance = 1e5;

    // A step that changes the penalty by less than this share, for a radius of 1, shows that it is stationary.
    private const double StationaryShare = 1e-5;

    private double force = LeastForce;

    public double SoftnessAt(in TrialMerit centre) => Math.Max(LeastSoftness, centre.ScaledViolation / force);

    /// <summary>The factor by which the multipliers may outgrow the objective. Methods take large ones for a failure, so it goes into their scale.</summary>
    public double Strain => Math.Max(1, force / (Stiffening * LeastForce));

    /// <summary>Stiffens the constraints if a step has left more violation than it may have had to, and says so.</summary>
    public bool Stiffen(in TrialMerit centre, in TrialMerit step, bool isCutShort, double tolerance, double objectiveScale)
    {
        double allowed = (isCutShort ? LeftByShortStep : LeftByFreeStep) * centre.ScaledViolation;
        bool leavesTooMuch = step.ScaledViolation > allowed && step.Violation > NegligibleShare * tolerance;
        if (!leavesTooMuch || force >= LargestForce || Dominates(centre, step, objectiveScale))
            return false;
        force *= Stiffening;
        return true;
    }

    /// <summary>Large multipliers make a stand-in problem hard to solve, so each new centre tries with less.</summary>
    public void Relax() => force = Math.Max(LeastForce, force / Stiffening);

    /// <summary>Whether no step lowers the violations, weighed by their multipliers (Farkas), although nothing else counts.</summary>
    public bool ShowsLeastViolation(in TrialMerit centre, in TrialMerit step, Course course, double objectiveScale)
    {
        double reach = course.IsCutShort(step) ? Math.Min(1, course.Radius) : 1;
        return Dominates(centre, step, objectiveScale) && Math.Abs(step.CentrePrice - step.Penalty) < StationaryShare * reach * step.CentrePrice;
    }

    public void Carry(Wire wire) => force = wire.Value(force);

    private bool Dominates(in TrialMerit centre, in TrialMerit step, double objectiveScale) =>
        force > LeastForce && step.Penalty > Dominance * objectiveScale * centre.ScaledViolation;
}
