using AlcLang.Compiler;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Cluster.Protocol;

/// <summary>What a worker says of itself.</summary>
/// <param name="Build">Its <see cref="ThisBuild"/>.</param>
/// <param name="Threads">How many subproblems of a solve it works on at once.</param>
/// <param name="Subsystems">The subsystems and families that it hosts; empty for all.</param>
/// <param name="AllowsExtern">Whether it runs analyses.</param>
/// <param name="Membership">The address of its cluster's first worker, or of Redis.</param>
/// <param name="UsesRedis">Which of the two that is.</param>
/// <param name="Solves">How many solves it holds now.</param>
[GenerateSerializer, Immutable, Alias("offer")]
internal sealed record Offer(string Build, int Threads, string[] Subsystems, bool AllowsExtern, string Membership, bool UsesRedis, int Solves = 0)
{
    /// <summary>Tells apart any two builds whose layouts or messages could differ. It stands in for a version of the protocol.</summary>
    public static string ThisBuild { get; } = string.Join('-', Array.ConvertAll([typeof(BoundModel), typeof(Compilation), typeof(Offer)], type => type.Module.ModuleVersionId.ToString("N")));

    /// <summary>Why the worker cannot take a block, or null if it can.</summary>
    public string? Objection(Formulation formulation, int block, bool runsExtern)
    {
        var subsystems = formulation.Model.Subsystems;
        if (Build != ThisBuild)
            return "runs another build of AlcLang";
        if (Subsystems.Length > 0 && !(formulation.Kind == FormulationKind.Whole ? subsystems.TrueForAll(Names) : Names(subsystems[block])))
            return $"hosts only {string.Join(", ", Subsystems)}";
        return runsExtern && !AllowsExtern ? "was started without --allow-extern" : null;
    }

    private bool Names(Subsystem subsystem) => Subsystems.Contains(subsystem.Name.Declaration.Name) || Subsystems.Contains(subsystem.Name.ToString());
}
