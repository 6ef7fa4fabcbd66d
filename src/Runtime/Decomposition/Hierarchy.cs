using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Decomposition;

/// <summary>The forest that <c>under</c> declares, for analytical target cascading (section 6.1). Binding has refused any cycle.</summary>
internal static class Hierarchy
{
    private const int Unknown = -1;

    /// <summary>
    /// For each shared element, its readers and the subsystems between them, ascending. Readers under different roots
    /// are joined by way of those roots.
    /// </summary>
    public static Groups WithTargets(BoundModel model, Groups readers)
    {
        int[] depths = Depths(model);
        int[] heldFor = new int[depths.Length];
        Array.Fill(heldFor, -1);
        var holdings = new List<(int Subsystem, int Variable)>(readers.Size);
        var deepestFirst = new PriorityQueue<int, int>();
        for (int variable = 0; variable < readers.Count; variable++)
        {
            deepestFirst.Clear();
            foreach (int reader in readers[variable])
                Hold(reader, variable);

            // The deepest climbs until all have met, so that no path goes above the lowest common ancestor.
            while (deepestFirst.Count > 1 && depths[deepestFirst.Peek()] > 0)
                Hold(model.Subsystems[deepestFirst.Dequeue()].Parent, variable);
        }

        return new Groups(depths.Length, holdings).Transpose(readers.Count);

        void Hold(int subsystem, int variable)
        {
            if (heldFor[subsystem] == variable)
                return;
            heldFor[subsystem] = variable;
            holdings.Add((subsystem, variable));
            deepestFirst.Enqueue(subsystem, -depths[subsystem]);
        }
    }

    /// <summary>Whether a link may join the two: a parent and its child, or two roots.</summary>
    public static bool AreNeighbours(BoundModel model, int first, int second) =>
        (model.Subsystems[first].Parent, model.Subsystems[second].Parent) is var (aboveFirst, aboveSecond)
        && (aboveFirst == second || aboveSecond == first || (aboveFirst == BoundModel.NoSubsystem && aboveSecond == BoundModel.NoSubsystem));

    private static int[] Depths(BoundModel model)
    {
        int[] depths = new int[model.Subsystems.Count];
        Array.Fill(depths, Unknown);
        var path = new List<int>();
        for (int start = 0; start < depths.Length; start++)
        {
            path.Clear();
            int above = start;
            for (; above != BoundModel.NoSubsystem && depths[above] == Unknown; above = model.Subsystems[above].Parent)
                path.Add(above);

            int depth = above == BoundModel.NoSubsystem ? 0 : depths[above] + 1;
            for (int i = path.Count - 1; i >= 0; i--)
                depths[path[i]] = depth++;
        }

        return depths;
    }
}
