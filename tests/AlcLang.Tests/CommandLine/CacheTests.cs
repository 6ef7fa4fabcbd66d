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
    public void A_damaged_record_of_a_start_is_made_anew_and_no_copy_is_left()
    {
        string[] arguments = ["check", folder.Write("m.alc", Kinked)];
        string first = Alcc.RunAsProcess(folder, arguments).Ending(0).Out;
        Alcc.RunAsProcess(folder, arguments).Ending(0);
        string cache = Path.Combine(folder["cache"], "alclang");
        string[] records = Directory.GetFiles(cache, "*.startup");
        Assert.Equal(Environment.ProcessorCount > 1 ? 3 : 0, records.Length);
        Array.ForEach(records, record => File.WriteAllBytes(record, File.ReadAllBytes(record)[..100]));

        Assert.Equal(first, Alcc.RunAsProcess(folder, arguments).Ending(0).Out);
        Assert.Equal(first, Alcc.RunAsProcess(folder, arguments).Ending(0).Out);
        Assert.Equal(Math.Min(1, records.Length), records.Count(record => new FileInfo(record).Length > 100));
        Assert.Empty(Directory.GetDirectories(cache));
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
    public void An_edit_to_a_file_that_an_import_imports_is_a_miss_whatever_its_date()
    {
        folder.Write("teams/a.alc", "import \"size.alc\"; subsystem A { var x[1..n]; }");
        var written = File.GetLastWriteTimeUtc(folder.Write("teams/size.alc", "param n = 2;"));
        Check(folder.Write("m.alc", "model M; import \"teams/a.alc\";"));
        Assert.NotNull(new ModelCache(folder["cache"]).Find(TextFile.Read(folder["m.alc"])));

        File.SetLastWriteTimeUtc(folder.Write("teams/size.alc", "param n = 3;"), written);
        Assert.Contains("3 variables", Check(folder["m.alc"]).Out);

        File.Delete(folder["teams/size.alc"]);
        Assert.Contains("cannot be imported", Alcc.Run(["check", folder["m.alc"]], cache: folder["cache"]).Ending(1).Error);
    }

    [Fact]
    public void A_hit_repeats_a_warning_at_its_place_in_an_imported_file()
    {
        folder.Write("part.alc", Kinked);
        var first = Check(folder.Write("m.alc", "model Whole;\n\nimport \"part.alc\";\n"));

        Assert.Contains("part.alc(2,31): warning", first.Error);
        Assert.Equal(first.Error, Check(folder["m.alc"]).Error);
    }

    [Fact]
    public void A_link_that_becomes_a_file_of_its_own_is_a_miss()
    {
        // Links need a privilege there.
        if (OperatingSystem.IsWindows())
            return;
        File.CreateSymbolicLink(folder["b.alc"], folder.Write("a.alc", "subsystem A { var x; }"));
        Check(folder.Write("m.alc", "model M; import \"a.alc\"; import \"b.alc\";"));

        File.Delete(folder["b.alc"]);
        folder.Write("b.alc", "subsystem B { var x; }");

        Assert.Contains("2 subsystems", Check(folder["m.alc"]).Out);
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
