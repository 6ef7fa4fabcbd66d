namespace AlcLang.Runtime.Results;

/// <summary>How files spell a <see cref="BoundSide"/>.</summary>
internal static class BoundSides
{
    // In the order of the enumeration.
    public static readonly string[] Words = ["lower", "upper", "fixed"];

    public static string WordOf(BoundSide side) => Words[(int)side];
}
