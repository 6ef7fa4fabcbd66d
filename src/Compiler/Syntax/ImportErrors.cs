using static System.FormattableString;

namespace AlcLang.Compiler.Syntax;

/// <summary>What can be wrong with an <c>import</c>.</summary>
internal sealed class ImportErrors(DiagnosticBag bag)
{
    private const string NoSuchFile = "ALC0501";

    public DiagnosticBag Bag => bag;

    public void NotAPath(TextSpan span) => bag.Error(114, span, "this is not the path of a file", "write it as in: import \"teams/wing.alc\";");

    public void LongPath(TextSpan span) => bag.Error(
        114, span, Invariant($"this path is longer than the limit of {ImportPaths.Longest:N0} characters"), "move the file nearer to the model");

    public void Unreadable(TextSpan span, string path, Diagnostic reason) => bag.Error(
        115, span, $"'{path}' cannot be imported: {reason.Message}",
        reason.Code == NoSuchFile ? $"a path starts from the folder of the file that holds it; {reason.Cure}" : reason.Cure);

    public void Cycle(TextSpan span, string[] paths) => bag.Error(
        116, span, $"this closes a cycle: {string.Join(" imports ", paths)}", "move what they share to a file of its own, which each of them imports");

    public void TooLarge(TextSpan span, int limit, string what) => bag.Error(
        117, span, Invariant($"this takes the model past the limit of {limit:N0} {what}"),
        "write repeated parts once, as a family of subsystems, and move data into tables");
}
