using System.Text.Json;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Files;

namespace AlcLang.Runtime.Results.Files;

/// <summary>Reads a result back. Only the version, the status and the variables must be there.</summary>
internal static class ResultJsonReader
{
    private const int MaxBytes = 256 << 20;

    public static SolveResult Read(string path)
    {
        // Decoded as any text is, since some shells redirect output as UTF-16.
        string text = TextFile.Decode(path, InputFile.Read(path, MaxBytes), out _).Text;
        try
        {
            using var document = JsonDocument.Parse(text);
            var root = document.RootElement;
            if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("formatVersion", out var version))
                throw new ModelException(ResultErrors.Foreign(path));
            if (version.GetInt32() > ResultJson.FormatVersion)
                throw new ModelException(ResultErrors.Newer(path, version.GetInt32()));
            if (version.GetInt32() < 1 || !root.TryGetProperty("status", out _) || !root.TryGetProperty("variables", out _))
                throw new ModelException(ResultErrors.Foreign(path));
            return Result(root);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            throw new ModelException(text.Contains("\"formatVersion\"", StringComparison.Ordinal) ? ResultErrors.Damaged(path) : ResultErrors.Foreign(path));
        }
    }

    private static SolveResult Result(JsonElement root) => new()
    {
        Model = Text(root, "model"),
        Method = (SolveMethod)Word(root, "method", Words.Methods),
        Coordination = (CoordinationKind)Word(root, "coordination", Words.Coordinations),
        Tolerance = Number(root, "tolerance"),
        Status = (SolveStatus)Word(root, "status", Words.Statuses),
        Message = Text(root, "message"),
        Objective = Number(root, "objective"),
        ObjectiveUnit = Unit(root, "objectiveUnit"),
        Units = Map(root, "units", Text),
        Variables = Map(root, "variables", Number),
        Expressions = Map(root, "expressions", Number),
        Constraints = Map(root, "constraints", item => new ConstraintResult(
            Number(item, "violation"), Number(item, "slack"), Number(item, "multiplier"), item.TryGetProperty("active", out var active) && active.GetBoolean())
        {
            Unit = Unit(item, "unit"),
            PriceUnit = Unit(item, "priceUnit"),
        }),
        Bounds = Map(root, "bounds", item => new BoundResult(
            (BoundSide)Word(item, "side", BoundSides.Words), Number(item, "price"))
        {
            PriceUnit = Unit(item, "priceUnit"),
        }),
        Sensitivities = Map(root, "sensitivities", item => new Sensitivity(
            Number(item, "derivative"), Number(item, "elasticity"))
        {
            Unit = Unit(item, "unit"),
        }),
        ParamsLeftOut = Map(root, "paramsLeftOut", Text),
        Links = List(root, "links", item => new LinkResult(
            Text(item, "variable"), Text(item, "from"), Text(item, "to"), Number(item, "gap"), Number(item, "price"))
        {
            PriceUnit = Unit(item, "priceUnit"),
        }),
        Conflicts = List(root, "conflicts", item => new Conflict(
            (ConflictKind)Word(item, "kind", Words.Conflicts), Text(item, "name"), List(item, "subsystems", name => name.GetString() ?? ""), Number(item, "gap"))),
        Search = Section(root, "search", item => new SearchResult
        {
            Solves = (int)Count(item, "solves"),
            Open = (int)Count(item, "open"),
            Bound = Number(item, "bound"),
        }),
        Optima = List(root, "optima", item => new Optimum
        {
            Objective = Number(item, "objective"),
            Count = (int)Count(item, "count"),
            Variables = Map(item, "variables", Number),
        }),
        Kkt = Section(root, "kkt", item => new KktResiduals(Number(item, "feasibility"), Number(item, "stationarity"), Number(item, "complementarity"))),
        Counts = Section(root, "counts", item => new SolveCounts(
            (int)Count(item, "outerIterations"), (int)Count(item, "rounds"), Count(item, "subproblemSolves"), Count(item, "evaluations"), Count(item, "externCalls"))
        {
            FailedCalls = Count(item, "failedCalls"),
        }),
        Failures = List(root, "failures", item => new FailedCall(
            Text(item, "analysis"), [.. Map(item, "inputs", Number).Select(input => (input.Key, input.Value))], Text(item, "call"), Text(item, "reason"))),
        Seconds = Section(root, "seconds", item => new SolveSeconds(Number(item, "compile"), Number(item, "load"), Number(item, "solve"))),
        History = List(root, "history", item => new Iteration(
            (int)Count(item, "outer"), (int)Count(item, "rounds"), Number(item, "objective"), Number(item, "inconsistency"), Number(item, "stationarity"), Number(item, "maxWeight"))),
    };

    private static T? Section<T>(JsonElement parent, string name, Func<JsonElement, T> read) =>
        parent.TryGetProperty(name, out var section) ? read(section) : default;

    private static Dictionary<string, T> Map<T>(JsonElement parent, string name, Func<JsonElement, T> read)
    {
        if (!parent.TryGetProperty(name, out var section))
            return [];
        var map = new Dictionary<string, T>(section.GetPropertyCount());
        foreach (var property in section.EnumerateObject())
            map[property.Name] = read(property.Value);
        return map;
    }

    private static List<T> List<T>(JsonElement parent, string name, Func<JsonElement, T> read) =>
        Section(parent, name, section => section.EnumerateArray().Select(read).ToList()) ?? [];

    private static string Text(JsonElement parent, string name) => Section(parent, name, value => value.GetString()) ?? "";

    private static string Text(JsonElement value) => value.GetString() ?? throw new FormatException();

    private static string? Unit(JsonElement parent, string name) => Section(parent, name, value => value.GetString());

    private static long Count(JsonElement parent, string name) => Section(parent, name, value => value.GetInt64());

    private static double Number(JsonElement parent, string name) => parent.TryGetProperty(name, out var value) ? Number(value) : double.NaN;

    private static double Number(JsonElement value) =>
        value.ValueKind != JsonValueKind.Null && value.GetDouble() is var number && double.IsFinite(number) ? number : double.NaN;

    private static int Word(JsonElement parent, string name, string[] words) =>
        Section(parent, name, value => Array.IndexOf(words, value.GetString())) is >= 0 and var index ? index : throw new FormatException();
}
