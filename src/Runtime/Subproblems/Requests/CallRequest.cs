using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Threading;

namespace AlcLang.Runtime.Subproblems.Requests;

/// <summary>Call one of your tools at these points. There is no reply, since the ledger brings the answers.</summary>
internal sealed class CallRequest(Formulation formulation) : Request(formulation)
{
    /// <summary>The tool's place among the model's analyses.</summary>
    public int Analysis { get; set; }

    /// <summary>The inputs of one call after another.</summary>
    public double[] Points { get; set; } = [];

    public override void Carry(Wire wire, int[] blocks) => (Analysis, Points) = (wire.Value(Analysis), wire.Array(Points)!);

    public override void CarryReply(Wire wire, int[] blocks)
    {
    }

    /// <summary>The answers, of which this process pays for those that its ledger lacks.</summary>
    public AnalysisReply[] CallHere()
    {
        var analysis = Formulation.Model.Analyses.Analyses[Analysis];
        double[][] points = [.. Points.Chunk(analysis.Declaration.Inputs.Length)];
        var replies = new AnalysisReply[points.Length];
        using var team = new WorkerTeam(analysis.Meter.Jobs);
        team.For(points.Length, (call, _) => replies[call] = analysis.Call(points[call], CallSite.Nobody), points.Length);
        return replies;
    }
}
