using AlcLang.Runtime.Files;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Subproblems.Requests;

/// <summary>Evaluate your lets, for the result. The reply has the value of each of the model's lets.</summary>
internal sealed class LetRequest(Formulation formulation) : Request<double[]>(formulation, new double[formulation.Model.Expressions.Count])
{
    /// <summary>The reported value of every variable, in the model's units.</summary>
    public double[] Point { get; set; } = [];

    public override void Carry(Wire wire, int[] blocks) => Point = wire.Array(Point)!;

    public override void CarryReply(Wire wire, int[] blocks)
    {
        foreach (int block in blocks)
        {
            foreach (int let in Formulation.ExpressionsOf(block))
                Reply[let] = wire.Value(Reply[let]);
        }
    }
}
