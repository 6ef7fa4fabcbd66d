namespace AlcLang.Runtime.Model;

public sealed partial class ModelBuilder
{
    private readonly Dictionary<int, LargestKernel> largestKernels = [];
    private readonly Dictionary<int, Declaration> kinkWords = [];

    /// <summary>Begins the branches of a kink over a loop.</summary>
    public Branches Branches() => new(this);

    /// <summary>The largest of some quantities. Where its position allows, a solve replaces it by a smooth form.</summary>
    /// <param name="branches">The quantities.</param>
    /// <param name="at">The offset in the source of the <c>abs</c>, <c>min</c> or <c>max</c> that it comes from.</param>
    /// <param name="warns">Whether to warn if its position does not allow that.</param>
    public Quantity Largest(Quantity[] branches, int at, bool warns = true)
    {
        ArgumentNullException.ThrowIfNull(branches);
        List<int> nodes = [];
        double floor = double.NegativeInfinity;
        foreach (var branch in branches)
        {
            if (branch.IsConstant)
                floor = Math.Max(floor, branch.Value);
            else
                nodes.Add(branch.Node);
        }

        if (nodes.Count == 0 || !(floor < double.PositiveInfinity))
            return new Quantity(floor);
        if (double.IsFinite(floor))
            nodes.Add(NodeOf(new Quantity(floor)));
        if (nodes.Count == 1)
            return new Quantity(nodes[0]);

        if (!largestKernels.TryGetValue(nodes.Count, out var kernel))
            largestKernels.Add(nodes.Count, kernel = new LargestKernel(nodes.Count));
        var word = WordAt(at);
        var largest = AddKernel(kernel, [.. nodes], [], word.Location.Line);
        model.Kinks.Add(largest.Node, new Kink(word, warns));
        return largest;
    }

    private Declaration WordAt(int at)
    {
        if (kinkWords.TryGetValue(at, out var known))
            return known;
        string word = string.Concat(model.Source.Text.Skip(at).TakeWhile(char.IsLetter));
        return kinkWords[at] = new Declaration(word, Errors.Locate(at) with { Length = word.Length });
    }
}
