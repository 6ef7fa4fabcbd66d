namespace AlcLang.Report.Design;

/// <summary>Decides along which index each array and family is drawn, and which indices are its components.</summary>
internal static class ProfileFinder
{
    // Three numbers are read faster in a table.
    private const int FewestElements = 4;

    // An index with up to this many values names components, such as the six degrees of freedom or a few states.
    private const int MostComponents = 8;

    // Side by side, so many members' arrays can still be told apart.
    private const int MostUnjoinedMembers = 12;

    // A map that is emptier than this shows little but gaps.
    private const double LeastFill = 0.25;

    // Copies agree only to the tolerance, which is far below this share of an array's range.
    private const double JoinShare = 1e-3;

    public static IEnumerable<Profile> Of(IEnumerable<Element> elements)
    {
        List<List<Element>> arrays =
        [
            .. elements.Where(element => element.Name.Indices.Length > 0)
                .GroupBy(element => element.Name.Pattern)
                .Select(array => array.ToList()),
        ];

        // A control jumps between the legs of a trajectory, but the states beside it show that they are legs.
        var chains = arrays.Where(IsJoined).Select(FamilyOf).ToHashSet();
        return arrays.SelectMany(array => Of(array, chains.Contains(FamilyOf(array))))
            .Where(profile => profile.Elements.Count >= FewestElements);
    }

    private static IEnumerable<Profile> Of(List<Element> array, bool isChain)
    {
        int[] lengths = Lengths(array);
        int[] longestFirst = [.. Enumerable.Range(0, lengths.Length).OrderByDescending(position => lengths[position])];
        if (StepsOf(array) is { } steps && AreLegs(lengths[0], lengths[steps], isChain) && HasFewBeside(0, steps))
            return Split(array, ProfileShape.EndToEnd, 0, steps);
        if (HasFewBeside(longestFirst[0]))
            return Split(array, ProfileShape.Line, longestFirst[0]);
        if (HasFewBeside(longestFirst[..2]) && array.Count >= LeastFill * CountBeside())
            return Split(array, ProfileShape.Map, longestFirst[..2]);
        return [new Profile(array, ProfileShape.List, longestFirst)];

        bool HasFewBeside(params int[] along) => CountBeside(along) <= MostComponents;

        double CountBeside(params int[] along) =>
            lengths.Where((_, position) => !along.Contains(position)).Aggregate(1.0, (count, length) => count * length);
    }

    private static bool AreLegs(int members, int steps, bool isChain) =>
        isChain ? steps >= FewestElements : steps > MostComponents && members <= MostUnjoinedMembers;

    private static int[] Lengths(List<Element> array) =>
    [
        .. array[0].Name.Indices.Select((_, position) => array.DistinctBy(element => element.Name.Indices[position]).Count()),
    ];

    /// <summary>For an array in a family of one index, the position of the array's longest index.</summary>
    private static int? StepsOf(List<Element> array)
    {
        if (array[0].Name is not { FamilyRank: 1, Indices.Length: > 1 })
            return null;
        int[] lengths = Lengths(array);
        return Enumerable.Range(1, lengths.Length - 1).MaxBy(position => lengths[position]);
    }

    private static string FamilyOf(List<Element> array) => array[0].Name.Pattern.Split('.')[0];

    /// <summary>Whether each member's array begins where that of the member before it ends.</summary>
    private static bool IsJoined(List<Element> array)
    {
        if (StepsOf(array) is not { } steps)
            return false;
        var first = Split(array, ProfileShape.EndToEnd, 0, steps).First().Elements;
        var members = first.GroupBy(element => element.Name.Indices[0], element => element.Value).ToList();
        double allowed = JoinShare * (first.Max(element => element.Value) - first.Min(element => element.Value));
        var jumps = members.Zip(members.Skip(1), (one, next) => Math.Abs(next.First() - one.Last()));
        return members.Count > 1 && jumps.All(jump => jump < allowed);
    }

    private static IEnumerable<Profile> Split(List<Element> array, ProfileShape shape, params int[] along) =>
        array.GroupBy(element => element.Name.Over(along)).Select(component => new Profile([.. component], shape, along));
}
