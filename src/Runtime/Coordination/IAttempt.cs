using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination;

/// <summary>One run from one start to a conclusion.</summary>
internal interface IAttempt
{
    /// <summary>Runs, from a saved state if one is given and fits; then <paramref name="onResumed"/> is told.</summary>
    Verdict Run(SavedState? saved, Action<SavedState> onResumed);

    /// <summary>Tests the last point unless that has been done, and collects it.</summary>
    Conclusion Conclude(Verdict verdict);

    /// <summary>The copies at the ends of one of the partition's links, in the model's units.</summary>
    LinkState StateOf(int link);

    /// <summary>All that it takes to go on from the end of an outer iteration.</summary>
    SavedState Save(Iteration[] history);
}

/// <summary>How an attempt ended, its last point, and the copies there.</summary>
internal sealed record Conclusion(Verdict Verdict, Design Design, LinkState[] Links)
{
    public Certificate Certificate => Verdict.Certificate ?? Certificate.Unknown;

    /// <summary>The state of each link. A model that is solved whole has none.</summary>
    public static LinkState[] LinksOf(Formulation formulation, Func<int, LinkState> stateOf) =>
        formulation.Kind == FormulationKind.Whole ? [] : Arrays.Of(formulation.Partition.Links.Length, stateOf);

    /// <summary>The declared start, with nothing evaluated.</summary>
    public static Conclusion Unmeasured(Verdict verdict, Formulation formulation) =>
        new(verdict, Design.Unmeasured(formulation, Agreement.AtStart(formulation)), []);
}
