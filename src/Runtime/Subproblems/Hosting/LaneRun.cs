using AlcLang.Runtime.Numerics.Families;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>Some subproblems that follow one another, sorted into groups of one shape.</summary>
/// <param name="Groups">Those that are solved in lanes.</param>
/// <param name="Loners">The blocks of the others.</param>
internal sealed record LaneRun(LaneGroup[] Groups, int[] Loners)
{
    /// <summary>So many fill the lanes also where a family's shapes alternate.</summary>
    public const int Length = 16;

    /// <param name="waiting">The subproblems. The list is used up.</param>
    /// <param name="gather">Makes a group.</param>
    public static LaneRun Of(List<LocalProblem> waiting, Func<List<LocalProblem>, LaneGroup> gather)
    {
        List<LaneGroup> groups = [];
        List<int> loners = [];
        while (waiting.Count > 0)
        {
            var alike = TakeAlike(waiting);
            if (alike[0].Functions.Lanes is not null)
            {
                groups.Add(gather(alike));
                continue;
            }

            foreach (var loner in alike)
                loners.Add(loner.Index);
        }

        return new LaneRun([.. groups], [.. loners]);
    }

    /// <summary>Takes the first problem out of a list, and as many of its shape as fit beside it.</summary>
    private static List<LocalProblem> TakeAlike(List<LocalProblem> waiting)
    {
        var shape = waiting[0].Functions.Lanes;
        List<LocalProblem> alike = new(LaneSolver.Width);
        for (int place = 0; place < waiting.Count && alike.Count < LaneSolver.Width; place++)
        {
            if (waiting[place].Functions.Lanes != shape)
                continue;
            alike.Add(waiting[place]);
            waiting.RemoveAt(place--);
        }

        return alike;
    }
}
