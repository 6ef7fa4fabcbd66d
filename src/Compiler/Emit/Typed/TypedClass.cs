namespace AlcLang.Compiler.Emit.Typed;

/// <summary>Where a model's class stands in a user's project.</summary>
/// <param name="Namespace">A legal namespace, or empty.</param>
/// <param name="Name">A legal name, which no other model of the project has.</param>
/// <param name="Path">The model's file, as the running program's messages print it.</param>
/// <param name="Folder">Where its tables and analyses will be, from the application's folder.</param>
internal sealed record TypedClass(string Namespace, string Name, string Path, string Folder);
