using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Coordination;

/// <summary>The value of one copy at the end of each outer iteration. The last value belongs to the last iteration.</summary>
internal sealed record CopyTrace(int Variable, int Subproblem, List<double> Values);

/// <summary>Follows an even sample of the copies through a solve.</summary>
internal sealed class CopyTraces
{
    private const int MostVariables = 40;
    private const int MostLinks = 8;

    private readonly List<(int Link, bool AtFrom)> ends = [];

    public CopyTraces(Formulation formulation)
    {
        var links = formulation.Partition.Links;
        List<int> firsts = [];
        for (int link = 0; link < links.Length; link++)
        {
            if (formulation.Wiring.LinkEnds[link] is not null && (link == 0 || links[link].Variable != links[link - 1].Variable))
                firsts.Add(link);
        }

        for (int k = 0; k < firsts.Count; k += (firsts.Count + MostVariables - 1) / MostVariables)
        {
            int first = firsts[k], end = first;
            while (end < links.Length && links[end].Variable == links[first].Variable)
                end++;
            var holders = new HashSet<int>();
            for (int link = first; link < end; link += (end - first + MostLinks - 1) / MostLinks)
            {
                foreach (bool atFrom in (ReadOnlySpan<bool>)[true, false])
                {
                    int holder = atFrom ? links[link].From : links[link].To;
                    if (!holders.Add(holder))
                        continue;
                    ends.Add((link, atFrom));
                    Traces.Add(new CopyTrace(links[link].Variable, holder, []));
                }
            }
        }
    }

    public List<CopyTrace> Traces { get; } = [];

    public void Record(IAttempt attempt)
    {
        for (int k = 0; k < ends.Count; k++)
            Traces[k].Values.Add(ends[k].AtFrom ? attempt.StateOf(ends[k].Link).From : attempt.StateOf(ends[k].Link).To);
    }
}
