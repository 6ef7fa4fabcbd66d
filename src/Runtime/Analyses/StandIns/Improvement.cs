namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>What a stand-in may be asked to pay for at its centre.</summary>
internal enum Improvement
{
    /// <summary>The slopes that the next step needs. A stand-in that has been predicting well keeps its own.</summary>
    UsefulSlopes,

    /// <summary>Every slope that enters the Lagrangian and has not been measured.</summary>
    MissingSlopes,

    /// <summary>Evidence that the tool is no noisier than is assumed; or else its noise, and slopes that allow for it.</summary>
    NoiseEvidence,

    /// <summary>Slopes with better steps, or of second order.</summary>
    FinerSlopes,

    /// <summary>Evidence that an output with no slope by a whole number or catalogue value does not depend on it.</summary>
    PlateauEvidence,
}
