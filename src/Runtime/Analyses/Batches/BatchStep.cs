using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Analyses.Batches;

/// <summary>One step of a <c>batch</c>.</summary>
internal abstract record BatchStep
{
    public SourceLocation Location { get; init; }

    /// <summary>The file that it names in the folder of the call, if any.</summary>
    public abstract string? OwnFile { get; }

    /// <summary>The texts that may name something in the model's folder.</summary>
    public virtual IEnumerable<string> Paths => [];
}

internal sealed record CopyStep(string File, string Source) : BatchStep
{
    public override string OwnFile => File;

    public override IEnumerable<string> Paths => [Source];

    /// <summary>Without <c>from</c>, the copy has the last part of the source's name.</summary>
    public static CopyStep Of(string file, string? from) => new(from is null ? file.TrimEnd('/', '\\').Split('/', '\\')[^1] : file, from ?? file);
}

internal sealed record WriteStep(string File, string Template) : BatchStep
{
    public override string OwnFile => File;

    public override IEnumerable<string> Paths => [Template];
}

internal sealed record RunStep(string[] Command, string? Input) : BatchStep
{
    public override string? OwnFile => Input;

    public override IEnumerable<string> Paths => Command.Take(1);
}

internal sealed record ReadStep(string Output, string File, string After) : BatchStep
{
    public int Skip { get; init; }

    public int Every { get; init; } = 1;

    public override string OwnFile => File;
}
