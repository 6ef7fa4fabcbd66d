using AlcLang.Compiler.Semantics;
using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Emit;

/// <summary>Opens a kink into its branches. Kinks of the same sense within it are opened too, so that all need one helper variable.</summary>
internal static class KinkBranches
{
    /// <summary>Each branch of a kink or of its loop's body, and whether its negative is a branch as well.</summary>
    public static List<(Expression Value, bool IsAbsolute)> Of(Expression kink, Operation operation)
    {
        List<(Expression, bool)> branches = [];
        Add(kink);
        return branches;

        void Add(Expression expression)
        {
            // Three or more arguments are pairs within pairs, of which only the outermost has a site.
            var open = expression is Apply { IsConstant: false, Kink: null or { IsCandidate: true } } apply ? apply : null;
            if (open?.Operation == Operation.Abs && operation != Operation.Min)
                branches.Add((open.Children[0], true));
            else if (open?.Operation == operation)
                Array.ForEach(open.Children, Add);
            else
                branches.Add((expression, false));
        }
    }
}
