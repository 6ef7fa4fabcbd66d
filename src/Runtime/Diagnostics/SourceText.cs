namespace AlcLang.Runtime.Diagnostics;

/// <summary>A model's text, and the name of its file as messages print it.</summary>
internal sealed record SourceText(string Path, string Text);
