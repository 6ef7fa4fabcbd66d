using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Results.Prices;

/// <summary>Tells whether two bindings of one definition differ in their numbers alone.</summary>
internal static class Structures
{
    // The errors of an index, a range or a count that is not whole.
    private static readonly int[] NotWhole = [301, 302, 313];

    public static bool AreAlike(BoundModel one, BoundModel other) =>
        one.ObjectiveTerms.Count == other.ObjectiveTerms.Count
        && ToolsOf(one).SequenceEqual(ToolsOf(other))
        && HaveSameNames(one.Subsystems, other.Subsystems, subsystem => subsystem.Name)
        && HaveSameNames(one.Variables, other.Variables, variable => variable.Name)
        && HaveSameNames(one.Constraints, other.Constraints, row => row.Name)
        && BranchesOf(one).SequenceEqual(BranchesOf(other));

    /// <summary>Whether binding failed because a number that decides the structure has moved.</summary>
    public static bool AreBrokenBy(ModelException failure) =>
        failure.Diagnostics.Any(error => NotWhole.Contains(error.Number));

    private static IEnumerable<string> ToolsOf(BoundModel model) =>
        model.Calls.Select(call => ((AnalysisKernel)model.Graph.KernelOf(call)).Site.Analysis.Declaration.Name);

    private static IEnumerable<int> BranchesOf(BoundModel model) =>
        model.Kinks.Keys.Select(kink => model.Graph.OperandsOf(kink).Length);

    private static bool HaveSameNames<T>(List<T> one, List<T> other, Func<T, ElementName> nameOf)
    {
        bool areSame = one.Count == other.Count;
        for (int index = 0; areSame && index < one.Count; index++)
        {
            var (first, second) = (nameOf(one[index]), nameOf(other[index]));
            areSame = first.Declaration == second.Declaration && first.Indices.AsSpan().SequenceEqual(second.Indices);
        }

        return areSame;
    }
}
