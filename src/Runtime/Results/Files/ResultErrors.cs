using static System.FormattableString;

namespace AlcLang.Runtime.Results.Files;

/// <summary>Why a file cannot be read as a result.</summary>
internal static class ResultErrors
{
    private const string MakeOne = "make one with 'alcc solve MODEL --json > FILE'";

    public static Diagnostic Foreign(string path) => Diagnostic.About(path, 750, "this is not the result of a solve", MakeOne);

    public static Diagnostic Damaged(string path) => Diagnostic.About(path, 751, "this result is cut short or damaged", MakeOne);

    public static Diagnostic Newer(string path, int version) => Diagnostic.About(
        path, 752, Invariant($"this result has format version {version}, and this release reads up to version {ResultJson.FormatVersion}"),
        "update AlcLang, or solve the model again with this release");
}
