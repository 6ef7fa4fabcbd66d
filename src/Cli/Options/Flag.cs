using System.CommandLine;

namespace AlcLang.Cli.Options;

/// <summary>An option without a value.</summary>
internal sealed class Flag : Option<bool>
{
    public Flag(string name, string description)
        : base(name) => (Description, Arity) = (description, ArgumentArity.Zero);

    public bool IsSet(ParseResult arguments) => arguments.GetResult(this) is { Implicit: false };
}
