using AlcLang.Cli.Loading;
using AlcLang.Runtime.Files;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.CommandLine;

public sealed class CacheTests : IDisposable
{
    private const string Kinked = "model M;\nsubsystem A { var x; maximize abs(x); }\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_hit_is_taken_from_the_cache_and_not_compiled()
    {
        Check(folder.Write("other.alc", "model Other; subsystem B[k in 1..7] { var x; }"));
        var cache = new ModelCache(folder["cache"]);
        cache.Store(TextFile.Read(folder.Write("m.alc", Kinked)), cache.Find(TextFile.Read(folder["other.alc"])));

        Assert.Contains("7 subsystems", Check(folder["m.alc"]).Out);
    }

    [Fact]
    public void A_hit_repeats_the_warnings_under_the_name_that_the_file_has_now()
    {
        var first = Check(folder.Write("m.alc", Kinked));
        var second = Check(folder.Write("copy.alc", Kinked));

        Assert.Contains("m.alc(2,31): warning", first.Error);
        Assert.Equal(first.Error.Replace("m.alc", "copy.alc"), second.Error);
        Assert.Single(Directory.GetFiles(folder["cache"]));
    }

    [Fact]
    public void An_edit_is_a_miss()
    {
        Check(folder.Write("m.alc", Kinked));

        Assert.Contains("2 variables", Check(folder.Write("m.alc", Kinked.Replace("var x;", "var x; var z;"))).Out);
    }

    [Fact]
    public void A_damaged_entry_is_replaced()
    {
        Check(folder.Write("m.alc", Kinked));
        string entry = Directory.GetFiles(folder["cache"])[0];
        byte[] whole = File.ReadAllBytes(entry);
        foreach (byte[] damaged in (byte[][])[[], whole[..^100], [.. whole[..^1], (byte)~whole[^1]]])
        {
            File.WriteAllBytes(entry, damaged);
            Check(folder["m.alc"]);
            Assert.Equal(whole, File.ReadAllBytes(entry));
        }
    }

    [Fact]
    public void A_folder_that_cannot_be_made_only_costs_time()
    {
        folder.Write("cache", "a file is in the way");

        Assert.Contains("no errors", Check(folder.Write("m.alc", Kinked)).Out);
    }

    [Fact]
    public void Runs_at_the_same_time_leave_one_whole_entry()
    {
        string model = folder.Write("m.alc", Kinked);

        Parallel.For(0, 8, _ => Check(model));

        Assert.Single(Directory.GetFiles(folder["cache"]));
        Assert.NotNull(new ModelCache(folder["cache"]).Find(TextFile.Read(model)));
    }

    private Alcc Check(string model) => Alcc.Run(["check", model], cache: folder["cache"]).Ending(0);
}
