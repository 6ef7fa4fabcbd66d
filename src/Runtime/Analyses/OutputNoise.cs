namespace AlcLang.Runtime.Analyses;

/// <summary>The noise found in one output of an analysis.</summary>
/// <param name="Analysis">The extern's name.</param>
/// <param name="Output">The output's name.</param>
/// <param name="Deviation">Its standard deviation, in the output's units.</param>
/// <param name="GradientError">The relative error that it leaves in differences: about the best tolerance within reach.</param>
internal sealed record OutputNoise(string Analysis, string Output, double Deviation, double GradientError)
{
    /// <summary>A sentence for the result of a solve that the noise held back.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"The output '{Output}' of '{Analysis}' has noise of about {Deviation:0e0}, so its derivatives are good to about {GradientError:0e0}; have the tool print more digits, converge further or give partials, or loosen --tolerance.");
}
