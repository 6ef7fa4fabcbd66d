using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Hosting;

namespace AlcLang.Runtime.Studies.Branching;

/// <summary>A part of the search: a range for each variable that is held to some values.</summary>
/// <param name="Ranges">Their ends are allowed values.</param>
/// <param name="Bound">The least objective in it, as far as a relaxation has shown.</param>
/// <param name="Margin">By how much that may be off.</param>
/// <param name="Start">The optimum of that relaxation.</param>
internal sealed record Node(VariableRange[] Ranges, double Bound, double Margin, WarmStart? Start)
{
    /// <summary>The split that made it, if its parent's relaxation was solved.</summary>
    public Branch? Branch { get; init; }

    /// <summary>Whether it is one choice of values, so that only continuous variables are left.</summary>
    public bool IsLeaf => Array.TrueForAll(Ranges, range => range.IsFixed);

    public Node With(int place, VariableRange range, Branch? branch)
    {
        VariableRange[] ranges = [.. Ranges];
        ranges[place] = range;
        return this with { Ranges = ranges, Branch = branch };
    }

    public bool MayBeat(Finding? best) => best is null || Bound < best.Objective - Margin;
}

/// <summary>One side of a split.</summary>
/// <param name="Place">The variable's place among the ranges.</param>
/// <param name="IsUpward">Which side.</param>
/// <param name="Distance">How far the variable must move to get there, as a share of the step between two allowed values.</param>
internal readonly record struct Branch(int Place, bool IsUpward, double Distance);
