using System.Security.Cryptography;
using System.Text;
using static System.FormattableString;

namespace AlcLang.Runtime.Model;

/// <summary>What a bound model was made from, in parts, so that a stored state can say which of them has changed.</summary>
/// <param name="Parts">
/// A hash for each of <c>model</c>, <c>file NAME</c> (those that it imports), <c>param NAME</c> (those that were set),
/// <c>table NAME</c> and any <see cref="Origins"/>.
/// </param>
internal sealed record Fingerprint(IReadOnlyDictionary<string, string> Parts)
{
    /// <summary>The part that a release chooses, rather than the user.</summary>
    public const string Origins = "origins";

    public static Fingerprint Of(BoundModel model)
    {
        var files = model.Source.Files;
        var parts = new SortedDictionary<string, string>(StringComparer.Ordinal) { ["model"] = Hash(files[0].Source.Text) };
        foreach (var file in files.Skip(1))
            parts["file " + file.Name] = Hash(file.Source.Text);
        foreach (var (name, values) in model.Overrides)
            parts["param " + name] = Hash(values);
        foreach (var (name, table) in model.Tables)
            parts["table " + name] = Hash(table.Text);
        if (model.Offsets.Count > 0)
            parts[Origins] = Hash(Enumerable.Range(0, model.Variables.Count).Select(model.OriginOf));
        return new Fingerprint(parts);
    }

    /// <summary>The names of the parts that differ, or that only one of the two has.</summary>
    public IEnumerable<string> Differences(Fingerprint other) =>
        Parts.Keys.Union(other.Parts.Keys).Where(part => Parts.GetValueOrDefault(part) != other.Parts.GetValueOrDefault(part));

    private static string Hash(IEnumerable<double> values) => Hash(string.Join(',', values.Select(value => Invariant($"{value}"))));

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\n"))));
}
