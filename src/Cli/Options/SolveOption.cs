using System.CommandLine;

namespace AlcLang.Cli.Options;

/// <summary>An option of <c>solve</c> that sets one of the <see cref="SolveOptions"/>. To add one, list it in <see cref="All"/>.</summary>
internal sealed class SolveOption(string name, string valueName, string description, Func<SolveOptions, TextOption, ParseResult, SolveOptions> apply)
    : TextOption(name, valueName, description)
{
    public static SolveOption[] All() =>
    [
        new("--method", "NAME", "auto (the default; needs no tuning), the paper's exact, inexact or alternating, or all-in-one (no decomposition).",
            (options, option, given) => options with { Method = (SolveMethod)option.Choice(given, Words.Methods)!.Value }),
        new("--tolerance", "NUMBER", "The largest relative KKT residual that counts as optimal; 1e-6 by default.",
            (options, option, given) => options with { Tolerance = option.Fraction(given)!.Value }),
        new("--starts", "N", "Solve from the model's start and N - 1 others, and report the best.",
            (options, option, given) => options with { Starts = option.Whole(given, least: 1, SolveOptions.MostStarts) }),
        new("--seed", "S", "Choose other starts for --starts; 0 by default.",
            (options, option, given) => options with { Seed = option.Whole(given, least: 0, int.MaxValue)!.Value }),
        new("--max-rounds", "N", "Stop after this many exchanges with the subsystems.",
            (options, option, given) => options with { MaxRounds = option.Count(given) }),
        new("--max-calls", "N", "Stop at this many calls of analyses, with the best design that they confirmed.",
            (options, option, given) => options with { MaxCalls = option.Budget(given) }),
        new("--time-limit", "SECONDS", "Stop after this long.",
            (options, option, given) => options with { TimeLimit = option.Seconds(given) }),
        new("--threads", "N", "Subproblems to solve at once; all cores by default. The result does not depend on it.",
            (options, option, given) => options with { Threads = option.Count(given) }),
        new("--extern-jobs", "N", "Calls at once; as --threads by default. The result does not depend on it.",
            (options, option, given) => options with { ExternJobs = option.Count(given) }),
        KeepRuns(),
        new("--beta", "NUMBER", "The factor, above 1, by which a weight grows when its link closes too slowly.",
            (options, option, given) => options with { Beta = option.Number(given, "a number above 1", value => value > 1) }),
        new("--gamma", "NUMBER", "The fraction, between 0 and 1, to which a link must shrink for its weight to stay.",
            (options, option, given) => options with { Gamma = option.Fraction(given) }),
        new("--initial-weight", "NUMBER", "The first weight of every link.",
            (options, option, given) => options with { InitialWeight = option.Positive(given) }),
        new("--objective-estimate", "NUMBER", "The rough size of the optimal objective, from which the first weights are chosen.",
            (options, option, given) => options with { ObjectiveEstimate = option.Number(given, "a number", _ => true) }),
        new("--checkpoint", "FILE", "Save the state of the solve there as it goes.",
            (options, option, given) => options with { Checkpoint = option.Text(given) }),
        new("--resume", "FILE", "Go on from a checkpoint. If it is the file of --checkpoint, it need not exist yet.",
            (options, option, given) => options with { Resume = option.Text(given) }),
    ];

    /// <summary><c>check</c> and <c>worker</c> have it too.</summary>
    public static SolveOption KeepRuns() => new("--keep-runs", "DIR", "Keep the folder of each batch call there.",
        (options, option, given) => options with { KeepRuns = option.Text(given) });

    public SolveOptions Apply(SolveOptions options, ParseResult arguments) => Text(arguments) is null ? options : apply(options, this, arguments);
}
