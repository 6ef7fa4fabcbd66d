using System.Globalization;

namespace AlcLang.Compiler.Emit;

/// <summary>Hands out the identifiers of one class or method: the model's own names, changed only where C# needs it.</summary>
/// <param name="outer">Those of the class, for a method.</param>
/// <param name="prefix">What each begins with; by default, what those of the class begin with.</param>
internal sealed class Names(Names? outer = null, string? prefix = null)
{
    private const int LongestName = 64;

    private static readonly HashSet<string> Reserved =
    [
        .. """
        abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else enum
        event explicit extern false finally fixed float for foreach goto if implicit in int interface internal is lock long namespace
        new null object operator out override params private protected public readonly ref return sbyte sealed short sizeof stackalloc
        static string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using virtual void volatile while
        __arglist __makeref __reftype __refvalue _ async await extension field file from nameof not partial record required scoped
        switch var when where with yield model top Id Build Top Kernels Math Functions Quantity Elements Match Kernel ModelBuilder
        CoordinationKind ArrayParameter Branches Catalogue ExternCall Terms inputs constants gradient hessian
        """.Split(' ', '\n', '\r'),
    ];

    private readonly string prefix = prefix ?? outer?.prefix ?? "";
    private readonly HashSet<string> taken = [];
    private readonly Dictionary<string, int> lastSuffixes = [];

    /// <summary>The nearest thing to a name that C# reads as one identifier, unless it is a keyword.</summary>
    public static string Legal(string name) => string.Concat(name.Take(LongestName).Select(character => char.IsLetterOrDigit(character) ? character : '_'));

    /// <summary>A legal name as C# source, for where it must keep its spelling.</summary>
    public static string Verbatim(string name) => Reserved.Contains(name) && !char.IsUpper(name[0]) ? "@" + name : name;

    public void Reserve(string identifier) => taken.Add(identifier);

    public string Take(string name)
    {
        string stem = prefix + Legal(name), candidate = stem;
        while (Reserved.Contains(candidate) || outer?.taken.Contains(candidate) == true || !taken.Add(candidate))
        {
            int suffix = lastSuffixes[stem] = lastSuffixes.GetValueOrDefault(stem, 1) + 1;
            candidate = string.Create(CultureInfo.InvariantCulture, $"{stem}_{suffix}");
        }

        return candidate;
    }
}
