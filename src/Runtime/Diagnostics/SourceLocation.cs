namespace AlcLang.Runtime.Model;

/// <summary>A stretch of one line of a model.</summary>
/// <param name="Line">The line, from 1.</param>
/// <param name="Column">The first column, from 1, in UTF-16 code units.</param>
/// <param name="Length">How many columns it covers.</param>
public readonly record struct SourceLocation(int Line, int Column, int Length);
