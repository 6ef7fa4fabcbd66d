namespace Analyses;

/// <summary>A thin steel cylinder with flat ends, under pressure. It needs no reference to AlcLang.</summary>
public static class Shell
{
    private const double Density = 7850;
    private const double Pressure = 2e6;

    /// <summary>
    /// Returns the mass and the hoop stress. The last parameter is optional: <c>partials[output, input]</c>, counted as
    /// the model declares them. What is left unset is found by differences.
    /// </summary>
    public static (double Mass, double Stress) Evaluate(double radius, double length, double wall, double[,] partials)
    {
        double ring = 2 * System.Math.PI * Density;
        partials[0, 0] = ring * wall * (length + (2 * radius));
        partials[0, 1] = ring * wall * radius;
        partials[0, 2] = ring * radius * (length + radius);
        partials[1, 0] = Pressure / wall;
        partials[1, 1] = 0;
        partials[1, 2] = -Pressure * radius / (wall * wall);
        return (ring * wall * radius * (length + radius), Pressure * radius / wall);
    }
}
