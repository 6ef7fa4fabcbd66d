namespace AlcLang.Compiler.Syntax;

/// <summary>A model's files, parsed.</summary>
/// <param name="Main">The file that was named.</param>
/// <param name="Whole">All files as one text, the main one first. Its diagnostics include those of imports.</param>
/// <param name="Statements">The top level in the order of declaration: each file's stand where it is first imported.</param>
/// <param name="MissingFiles">The paths of the imports that could not be read.</param>
internal sealed record ModelSyntax(SyntaxTree Main, SyntaxTree Whole, StatementSyntax[] Statements, string[] MissingFiles)
{
    /// <summary>Whether declarations may be lacking because an import failed.</summary>
    public bool IsIncomplete { get; init; }

    /// <summary>The paths of the files, each after those that it imports.</summary>
    public required string[] Order { get; init; }
}
