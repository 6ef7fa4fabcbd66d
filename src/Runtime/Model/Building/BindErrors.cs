using AlcLang.Runtime.Diagnostics;
using static System.FormattableString;

namespace AlcLang.Runtime.Model;

/// <summary>What can be wrong once data is bound. A fault that leaves the rest meaningful is kept, and binding goes on.</summary>
internal sealed class BindErrors(ModelBuilder builder, SourceText source)
{
    private const int MostErrors = 20;
    private const string CheckRanges = "check the ranges, and the params that they come from";

    private readonly List<Diagnostic> kept = [];
    private readonly HashSet<int> faultyReads = [];
    private readonly HashSet<SourceLocation> faultyDeclarations = [];
    private LineMap? lines;

    private string Subject => builder.CurrentName;

    private SourceLocation Here => builder.CurrentLocation;

    private BindLimits Limits => builder.Limits;

    public void ThrowIfAny()
    {
        if (kept.Count > 0)
            throw new ModelException(kept);
    }

    /// <summary>The name, or else the one character, at an offset.</summary>
    public SourceLocation Locate(int at)
    {
        int start = Math.Clamp(at, 0, source.Text.Length), end = start;
        while (end < source.Text.Length && (char.IsLetterOrDigit(source.Text[end]) || source.Text[end] == '_'))
            end++;
        return (lines ??= new LineMap(source.Text)).Locate(start, end - start);
    }

    public void NoSuchElement(IndexSet set, ReadOnlySpan<double> indices, int at, bool canGoOn)
    {
        if (canGoOn && !faultyReads.Add(at))
            return;
        double[] tuple = [.. indices];
        string element = $"{set.Name}[{string.Join(',', tuple.Select(index => Invariant($"{index}")))}]";
        string ranges = string.Join(", ", set.Lowest.Zip(set.Highest, (low, high) => Invariant($"{low}..{high}")));
        bool isInside = tuple.Index().All(index => index.Item >= set.Lowest[index.Index] && index.Item <= set.Highest[index.Index]);
        var error = !tuple.All(IndexSet.IsWhole) ? Error(302, Locate(at), $"'{Subject}' reads {element}, but an index must be whole", "round it with floor or ceil")
            : RecurrenceCure(set, tuple) is { } cure ? Error(314, Locate(at), $"'{Subject}' reads {element}, which is none of its earlier elements", cure)
            : set.Count == 0 ? Error(301, Locate(at), $"'{Subject}' reads {element}, but '{set.Name}' has no elements", $"check the range and the filter of '{set.Name}'")
            : isInside ? Error(301, Locate(at), $"'{Subject}' reads {element}, which the declaration of '{set.Name}' leaves out", "apply the same filter here")
            : Error(301, Locate(at), $"'{Subject}' reads {element}, outside the range {ranges}", "change the index or the range, or guard the read with 'if ... then ... else'");
        if (!canGoOn)
            throw Stop(error);
        Keep(error);
    }

    public ModelException RangeNotWhole(double first, double last, int at) => Stop(Error(
        302, Locate(at), Invariant($"the ends of the range {first}..{last} must be whole"), "round them with floor or ceil"));

    public void CrossedBounds(double lower, double upper) => KeepOnce(303, () => (
        Invariant($"no value of '{Subject}' lies between its lower bound {lower} and its upper bound {upper}"), "put the lower bound first, and check the params that they come from"));

    public void NoWholeNumber(double lower, double upper) => KeepOnce(303, () => (
        Invariant($"no whole number lies between the bounds {lower} and {upper} of '{Subject}'"), "widen them, or take 'integer' away"));

    public void EmptyCatalogue(bool isCutByBounds) => KeepOnce(303, () => isCutByBounds
        ? ($"no value of the catalogue of '{Subject}' lies between its bounds", "widen them, or add to the catalogue")
        : ($"the catalogue of '{Subject}' is empty", "give it a value, or check its range and its filter"));

    public void NotANumber(string part, double value) => KeepOnce(304, () => (
        Invariant($"the {part} of '{Subject}' is {value}"), "look for a division by zero, or a root or logarithm of a negative param"));

    public void NotFinite() => KeepOnce(304, () => (
        $"a constant or coefficient in '{Subject}' is infinite or NaN", "look for a division by zero, or a root or logarithm of a negative param"));

    public void BadScale(double scale) => KeepOnce(305, () => (
        Invariant($"the scale of '{Subject}' is {scale}"), "give its typical size: a positive, finite number"));

    public void WrongShape(List<int> declared, int[] written) => throw Stop(Error(
        306, Here, $"the values of '{Subject}' do not fit its indices: " + DescribeMisfit(declared, written), "give one value for each element, or change the range"));

    public void WrongCount(string name, int declared, int given) => throw Stop(Error(
        306, Here, Invariant($"'{name}' has {declared} elements, but was set to {given} values"), "give one value for each element"));

    public void UnknownSetting(string name, string[] known) => Keep(Error(
        307, default, $"the model has no param or table '{name}' to set",
        Spelling.Nearest(name, known) is { } nearest ? $"did you mean '{nearest}'?"
        : Array.Find(known, candidate => candidate.EndsWith("." + name, StringComparison.Ordinal)) is { } member ? $"did you mean '{member}'?"
        : known.Length == 0 ? "declare it in the model with 'param'" : $"it has: {string.Join(", ", known.Take(MostErrors))}"));

    public void ArraySetting(string name) => Keep(Error(
        308, default, $"'{name}' is an array, and only scalar params and tables can be set by text", "read its values from a table, and set the table's path"));

    public void BadSetting(string name, string text) => Keep(Error(
        308, default, $"'{name}' cannot be set to '{text}', which is not one number", "write a number such as 1200, 0.5 or 1e-3, with a decimal point and no separators"));

    public ModelException MissingTable(string name, string path) => Stop(Error(
        309, Here, $"there is no file '{path}' for the table '{name}'", $"the path is relative to the model's file: put the table there, or name another with --set {name}=PATH"));

    public ModelException UnknownColumn(string path, string column, IReadOnlyList<string> columns, int at) => Stop(Error(
        310, Locate(at), $"'{path}' has no column '{column}'",
        Spelling.Nearest(column, columns) is { } nearest ? $"did you mean '{nearest}'?" : $"it has: {string.Join(", ", columns.Take(MostErrors))}"));

    public ModelException ParentCycle(IEnumerable<string> cycle, SourceLocation location) => Stop(Error(
        311, location, $"'under' closes a cycle: {string.Join(" under ", cycle.Take(MostErrors))}", "declare the top of the hierarchy as a subsystem of its own, without 'under'"));

    public ModelException WrongSize(string callee, string input, string given, int at) => Stop(Error(
        312, Locate(at), $"'{callee}' takes {input}, but is given {given}", "give one value for each element, or change the range in its declaration"));

    public ModelException EmptyPort(double first, double last, int at) => Stop(Error(
        312, Locate(at), Invariant($"the range {first}..{last} leaves an array of '{Subject}' without elements"), "give it at least one"));

    public ModelException BadCount(string word, double value, int least, int at) => Stop(Error(
        313, Locate(at), Invariant($"'{word}' is {value} in this step"), Invariant($"give a whole number of at least {least}")));

    /// <summary>For a limit that no option lifts.</summary>
    public ModelException TooManyElements(int limit, string what) => TooMany(limit, what, CheckRanges);

    public ModelException TooManyElements() =>
        TooMany(Limits.Elements, "variables, constraints, lets, subsystems and links", Limits.Cure(CheckRanges));

    public ModelException TooManyArrayElements() => TooMany(Limits.ArrayElements, "elements of arrays", Limits.Cure(CheckRanges));

    public ModelException TooManyTerms() => PastLimit(
        321, Limits.Terms, "terms", Limits.Cure("name a sum that is used many times with 'let', and filter out terms that are zero"));

    public ModelException TooManySteps(int at) => Stop(Error(
        322, Locate(at), Invariant($"this takes the model past the limit of {Limits.Steps:N0} steps of loops and functions"),
        Limits.Cure("check the ranges, and compute a value that is used many times once, as a param")));

    public ModelException IndexTooLarge(double first, double last, int at) => Stop(Error(
        323, Locate(at), Invariant($"the range {first}..{last} passes the limit of {BindLimits.Index:N0} on an index"), "check its ends, and the params that they come from"));

    private static string DescribeMisfit(List<int> declared, int[] written)
    {
        int list = written.AsSpan().CommonPrefixLength([.. declared]);
        return Invariant($"a list has {written.ElementAtOrDefault(list)} entries where {declared.ElementAtOrDefault(list)} are needed");
    }

    private string? RecurrenceCure(IndexSet set, double[] element) => builder.ElementUnderWay(set) switch
    {
        null => null,
        var current when element.AsSpan().SequenceCompareTo(current) >= 0 =>
            "count the other way, so that it reads x[i - 1]; or make it a variable, and the relation a constraint",
        _ => "give the first elements values of their own: if i == 1 then first else x[i - 1]",
    };

    private ModelException TooMany(int limit, string what, string cure) => PastLimit(320, limit, what, cure);

    private ModelException PastLimit(int code, int limit, string what, string cure) =>
        Stop(Error(code, Here, Invariant($"'{Subject}' takes the model past the limit of {limit:N0} {what}"), cure));

    private Diagnostic Error(int code, SourceLocation location, string message, string cure) => new(code, source, location, message, cure);

    private ModelException Stop(Diagnostic error) => new([.. kept, error]);

    private void Keep(Diagnostic error)
    {
        if (kept.Count < MostErrors)
            kept.Add(error);
    }

    private void KeepOnce(int code, Func<(string Message, string Cure)> describe)
    {
        if (!faultyDeclarations.Add(Here))
            return;
        var (message, cure) = describe();
        Keep(Error(code, Here, message, cure));
    }
}
