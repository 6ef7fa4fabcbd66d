using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination;

/// <summary>An outer loop.</summary>
internal interface ICoordinationMethod
{
    /// <summary>What the coordinator holds to be the design, at any moment.</summary>
    Agreement Agreement { get; }

    Verdict Run();

    /// <summary>The copies at the ends of one of the partition's links, in the model's units.</summary>
    LinkState StateOf(int link);

    /// <summary>All that the loop needs to go on from the end of an outer iteration.</summary>
    double[][] Save();

    void Restore(double[][] state);
}
