using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Kinks;

/// <summary>Warns of the kinks that remain for reasons that the compiler cannot know, such as the sign of a param.</summary>
internal static class KinkWarnings
{
    public const int Code = 230;

    public const string Cure =
        "if the optimum may lie at the kink, state each side of it as a model of its own; if not, silence this with '// allow ALC0230'";

    // As many as the compiler gives.
    private const int Most = 100;

    public static string Message(string word) =>
        $"'{word}' cannot be restated smoothly in this position, and the method assumes that functions are smooth";

    public static Diagnostic[] Of(BoundModel model) => model.Kinks.Count == 0 ? [] :
    [
        .. new KinkPositions(model).Uses
            .Where(entry => entry.Push != Push.Down && model.Kinks.GetValueOrDefault(entry.Use.Node).Warns)
            .Select(entry => model.Kinks[entry.Use.Node].Word)
            .Distinct()
            .OrderBy(word => (word.Location.Line, word.Location.Column))
            .Take(Most)
            .Select(word => new Diagnostic(Code, model.Source, word.Location, Message(word.Name), Cure, isError: false)),
    ];
}
