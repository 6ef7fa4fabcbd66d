using AlcLang.Compiler.Emit;
using AlcLang.Compiler.Emit.Typed;

namespace AlcLang.Build;

/// <summary>Names the classes of a project's models, so that none collides with another or hides what every program uses.</summary>
internal static class ClassNames
{
    private static readonly string[] Reserved = ["AlcLang", "Console", "Enumerable", "Microsoft", "Program", "System", "Uri"];

    private static readonly string[] EverydayNamespaces = ["System", "System.IO", "System.Threading", "System.Threading.Tasks"];

    /// <summary>A class has its model's name. Models that share a name are told apart by their paths: <c>old/beam.alc</c> is <c>OldBeam</c>.</summary>
    public static List<string> Choose(IReadOnlyList<(string Name, string Path)> models)
    {
        // File names are made from these, and many file systems ignore case.
        var uses = models.CountBy(model => Safe(model.Name), StringComparer.OrdinalIgnoreCase).ToDictionary(StringComparer.OrdinalIgnoreCase);
        var taken = uses.Where(use => use.Value == 1).Select(use => use.Key).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return [.. models.Select(model => uses[Safe(model.Name)] == 1 ? Safe(model.Name) : Unique(Safe(Path.ChangeExtension(model.Path, null))))];

        string Unique(string name) => taken.Add(name) ? name : Unique(name + "_");
    }

    /// <summary>The default root namespace is the project's name, which may be <c>my-app</c>.</summary>
    public static string Namespace(string root) => string.Join('.', root
        .Split('.', StringSplitOptions.RemoveEmptyEntries)
        .Select(part => char.IsDigit(part[0]) ? "_" + Names.Legal(part) : Names.Verbatim(Names.Legal(part.TrimStart('@')))));

    private static string Safe(string text)
    {
        string name = PublicNames.Pascal(text);
        bool hides = Reserved.Contains(name)
            || typeof(AlcModel).Assembly.GetType($"AlcLang.{name}") is { IsPublic: true }
            || Array.Exists(EverydayNamespaces, space => typeof(object).Assembly.GetType($"{space}.{name}") is { IsPublic: true });
        return hides ? name + "Model" : name;
    }
}
