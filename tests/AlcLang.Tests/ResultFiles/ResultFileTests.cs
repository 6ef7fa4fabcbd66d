using System.Text;
using System.Text.Json;
using AlcLang.Runtime.Results.Files;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.ResultFiles;

public sealed class ResultFileTests : IDisposable
{
    private static readonly SolveResult Sample = new()
    {
        Model = "Größe",
        Method = SolveMethod.AllInOne,
        Coordination = CoordinationKind.Atc,
        Tolerance = 1e-6,
        Status = SolveStatus.EvaluationError,
        Message = "It said \"no\".",
        Objective = double.NaN,
        Variables = new Dictionary<string, double> { ["λ"] = 0.1 + 0.2, ["y[2,3]"] = -5e-324 },
        Expressions = new Dictionary<string, double> { ["=cmd()"] = -2.5 },
        Constraints = new Dictionary<string, ConstraintResult> { ["A.c"] = new(0.5, 0, -3, true) },
        Links = [new("λ", "master", "@A", -1e-9, 4)],
        Conflicts = [new(ConflictKind.Constraint, "A.c", ["A", "B"], 0.5)],
        Kkt = new(1, 2, 3),
        Counts = new(1, 2, 3, 4_000_000_000, 5),
        Seconds = new(0.1, 0.2, 0.3),
        History = [new(1, 2, 3, 4, 5, 6)],
    };

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_result_comes_back_to_the_last_bit() => Assert.Equivalent(Sample, ResultJson.Read(folder.Write("r.json", Bytes(ResultJson.Write))), strict: true);

    [Fact]
    public void A_result_that_a_shell_saved_as_utf_16_reads_alike()
    {
        File.WriteAllText(folder["r.json"], Encoding.UTF8.GetString(Bytes(ResultJson.Write)), Encoding.Unicode);

        Assert.Equal(Sample.Variables, ResultJson.Read(folder["r.json"]).Variables);
    }

    [Fact]
    public void The_document_has_the_names_that_scripts_depend_on()
    {
        using var document = JsonDocument.Parse(Bytes(ResultJson.Write));
        var root = document.RootElement;

        Assert.Equal(1, root.GetProperty("formatVersion").GetInt32());
        Assert.Equal("evaluation-error", root.GetProperty("status").GetString());
        Assert.Equal(JsonValueKind.Null, root.GetProperty("objective").ValueKind);
        Assert.Equal(["violation", "slack", "multiplier", "active"], Names(root.GetProperty("constraints").GetProperty("A.c")));
        Assert.Equal(["feasibility", "stationarity", "complementarity"], Names(root.GetProperty("kkt")));
        Assert.Equal(["outerIterations", "rounds", "subproblemSolves", "evaluations", "externCalls", "failedCalls"], Names(root.GetProperty("counts")));
        Assert.Equal(["compile", "load", "solve"], Names(root.GetProperty("seconds")));
        Assert.Equal(["outer", "rounds", "objective", "inconsistency", "stationarity", "maxWeight"], Names(root.GetProperty("history")[0]));

        static IEnumerable<string> Names(JsonElement element) => element.EnumerateObject().Select(property => property.Name);
    }

    [Fact]
    public void Every_member_of_an_enumeration_has_its_word()
    {
        Assert.Equal(Lowered<SolveStatus>(), Words.Statuses.Select(word => word.Replace("-", "")));
        Assert.Equal(Lowered<SolveMethod>(), Words.Methods.Select(word => word.Replace("-", "")));
        Assert.Equal(Lowered<CoordinationKind>(), Words.Coordinations);
        Assert.Equal(Lowered<ConflictKind>(), Words.Conflicts);

        static IEnumerable<string> Lowered<T>() => Enum.GetNames(typeof(T)).Select(name => name.ToLowerInvariant());
    }

    [Theory]
    [InlineData("model Wing;", "ALC0750")]
    [InlineData("[1, 2]", "ALC0750")]
    [InlineData("""{ "formatVersion": 1, "subproblems": [] }""", "ALC0750")]
    [InlineData("""{ "formatVersion": 1, "status": "optimal", "variables": { "y": 1""", "ALC0751")]
    [InlineData("""{ "formatVersion": 1, "status": "optimal", "variables": { "y": "one" } }""", "ALC0751")]
    [InlineData("""{ "formatVersion": 2 }""", "ALC0752")]
    public void Another_file_is_refused_by_name(string text, string code)
    {
        var diagnostic = Assert.Throws<ModelException>(() => ResultJson.Read(folder.Write("r.json", text))).Diagnostics[0];

        Assert.Equal((code, folder["r.json"]), (diagnostic.Code, diagnostic.Path));
    }

    [Fact]
    public void Fuzzed_results_are_read_or_refused() =>
        Mutations.Run([Bytes(ResultJson.Write)], 2000, bytes => ResultJson.Write(ResultJson.Read(folder.Write("r.json", bytes)), Stream.Null));

    [Fact]
    public void In_the_table_numbers_stay_numbers_and_no_name_is_a_formula() => Assert.Equal(
        "\uFEFF" + """
        kind,name,value,violation,slack,price,active,from,to
        format,version,1,,,,,,
        status,Größe,evaluation-error,,,,,,
        objective,Größe,,,,,,,
        variable,λ,0.30000000000000004,,,,,,
        variable,"y[2,3]",-5E-324,,,,,,
        expression,'=cmd(),-2.5,,,,,,
        constraint,A.c,,0.5,0,-3,true,,
        link,λ,,1E-09,,4,,master,'@A

        """.ReplaceLineEndings("\r\n"),
        Encoding.UTF8.GetString(Bytes(ResultCsv.Write)));

    [Fact]
    public void A_long_result_has_the_same_text_on_any_number_of_threads()
    {
        const int Members = 1500;
        var result = Solves.Example("fleet", ("n", $"{Members}")).Solve(new() { MaxRounds = 3 });
        string TextOn(int threads) => Encoding.UTF8.GetString(
            Bytes((_, stream) => ResultJson.Write(result with { Details = result.Details with { Threads = threads } }, stream)));

        using var document = JsonDocument.Parse(TextOn(2));

        Assert.Equal(2 + (3 * Members), document.RootElement.GetProperty("variables").GetPropertyCount());
        Assert.Equal(2 * Members, document.RootElement.GetProperty("links").GetArrayLength());
        Assert.Equal(TextOn(1), TextOn(2));
    }

    private static byte[] Bytes(Action<SolveResult, Stream> write)
    {
        using var stream = new MemoryStream();
        write(Sample, stream);
        return stream.ToArray();
    }
}
