using AlcLang.Runtime.Diagnostics;
using static System.FormattableString;

namespace AlcLang.Runtime.Coordination.Checkpoints;

/// <summary>Why a solve cannot go on from a file, or be saved to one.</summary>
internal static class CheckpointErrors
{
    private const string StartAfresh = "solve without --resume";

    public static Diagnostic Foreign(string path) => Diagnostic.About(path, 770, "this is not a checkpoint", "give the file that --checkpoint wrote; a result goes with --start");

    public static Diagnostic Damaged(string path) => Diagnostic.About(path, 771, "this checkpoint is cut short or damaged", $"use another copy of it, or {StartAfresh}");

    public static Diagnostic Newer(string path, int version) => Diagnostic.About(
        path, 772, Invariant($"this checkpoint has format version {version}, and this release reads up to version {CheckpointFile.FormatVersion}"), $"update AlcLang, or {StartAfresh}");

    public static Diagnostic OtherModel(string path, string saved, string given) => Diagnostic.About(
        path, 773, $"this checkpoint belongs to the model '{saved}', not to '{given}'", $"resume it with that model, or {StartAfresh}");

    public static Diagnostic OtherData(string path, string model, string[] parts) => Diagnostic.About(
        path,
        774,
        $"this checkpoint of '{model}' was made with a different {string.Join(" and ", parts.Select(part => part == "model" ? "model text" : part))}",
        $"resume with the model and data as they were, or {StartAfresh}");

    public static Diagnostic OtherMethod(string path, SolveMethod method, CoordinationKind coordination) => Diagnostic.About(
        path, 775, "this checkpoint was made with another method or coordination", $"resume with --method {Words.Of(method)} --coordination {Words.Of(coordination)}");

    public static Diagnostic NotRewritten(Diagnostic failure) => Warning(
        failure, 776, "the solve goes on unsaved for now",
        "see that there is room on the disk, and that no other program holds the file open");

    public static Diagnostic NotFinished(Diagnostic failure) => Warning(
        failure, 777, "the end of the solve is not saved",
        "the result stands; a solve that resumes from this file repeats what was done since its last rewrite");

    private static Diagnostic Warning(Diagnostic failure, int code, string consequence, string cure) =>
        new(code, new SourceText(failure.Path, ""), default, $"{consequence}, since {failure.Message}", cure, isError: false);
}
