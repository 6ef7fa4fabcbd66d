namespace AlcLang;

/// <summary>How files and the command line spell the members of an enumeration.</summary>
internal static class Words
{
    // Each list is in the order of its enumeration.
    public static readonly string[] Statuses = ["optimal", "infeasible", "unbounded", "stalled", "limit", "cancelled", "evaluation-error"];
    public static readonly string[] Methods = ["auto", "exact", "inexact", "alternating", "all-in-one"];
    public static readonly string[] Coordinations = ["centralized", "distributed", "hybrid", "atc"];
    public static readonly string[] Conflicts = ["link", "constraint", "variable"];

    public static string Of(SolveStatus status) => Statuses[(int)status];

    public static string Of(SolveMethod method) => Methods[(int)method];

    public static string Of(CoordinationKind kind) => Coordinations[(int)kind];

    public static string Of(ConflictKind kind) => Conflicts[(int)kind];
}
