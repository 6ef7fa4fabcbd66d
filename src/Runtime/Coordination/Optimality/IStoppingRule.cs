using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Optimality;

/// <summary>Tells a method when it is done.</summary>
internal interface IStoppingRule
{
    /// <summary>The factor by which the barrier parameter is to be lower than the tolerance alone asks.</summary>
    double Tightening { get; }

    /// <summary>Returns the verdict, if the method's point deserves one.</summary>
    /// <param name="error">The method's own estimate; infinite while it is far from the end.</param>
    /// <param name="method">Holds the point.</param>
    Verdict? Test(double error, ICoordinationMethod method);
}
