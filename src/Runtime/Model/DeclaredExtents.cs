using AlcLang.Runtime.Numerics.Scaling;

namespace AlcLang.Runtime.Model;

/// <summary>What a model declares of its variables and constraints, as the solvers take it.</summary>
internal static class DeclaredExtents
{
    // A range whose ends are this factor apart spans orders of magnitude.
    private const double WideRange = 20;

    /// <summary>A start on the small end of a wide range is only the default; the range's geometric middle is better.</summary>
    public static Extent ToExtent(this Variable variable)
    {
        double start = variable.Start;
        var (near, far) = start > 0 ? (variable.Lower, variable.Upper) : (variable.Upper, variable.Lower);
        bool isDefault = start != 0 && start == near && far / start is >= WideRange and < double.PositiveInfinity;
        return new Extent(variable.Lower, variable.Upper, isDefault ? start * Math.Sqrt(far / start) : start, variable.Scale);
    }

    public static Extent ToExtent(this Constraint constraint) => new(constraint.Lower, constraint.Upper, 0, constraint.Scale);
}
