namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>Numbers that follow no pattern a model could share, and are the same in every run.</summary>
internal static class Scatters
{
    private const double GoldenShare = 0.6180339887498949;

    /// <summary>Between 0 and 1, and evenly spread over consecutive indices.</summary>
    public static double Share(int index) => (index + 1) * GoldenShare % 1;
}
