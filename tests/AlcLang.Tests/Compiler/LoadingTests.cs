using System.Runtime.CompilerServices;
using AlcLang.Compiler;
using AlcLang.Compiler.Emit;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;
using AlcLang.Tests.Support;
using static AlcLang.Tests.Compiler.Evaluation;

namespace AlcLang.Tests.Compiler;

public class LoadingTests
{
    private static readonly string Sized = Model("param gain = 1; let total = gain * sum(w[i] for i in 1..count);", "param count = 2; param w[1..count] = [1, 2];");
    private static readonly string Tabled = Model("let total = k * sum(site.demand[i] for i in 1..rows(site));", "param k = 1; table site = csv(\"site.csv\");");

    [Fact]
    public void Params_are_set_by_text_and_by_value()
    {
        Assert.Equal(1.5, Models.Bind(Sized, ("A.gain", "5e-1")).Lets()["A.total"]);
        var model = Models.Define(Sized).Bind(new BindSettings { Values = new Dictionary<string, double[]> { ["count"] = [3], ["w"] = [4, 5, 6] } });
        Assert.Equal(15, model.Lets()["A.total"]);
        Assert.Equal([4, 5, 6], model.Params["w"]);
    }

    [Theory]
    [InlineData("cuont", "2", "did you mean 'count'?")]
    [InlineData("gain", "2", "did you mean 'A.gain'?")]
    [InlineData("count", "1,5", "decimal point")]
    [InlineData("w", "1", "table")]
    public void A_wrong_setting_gets_its_cure(string name, string value, string cure) => Assert.Contains(cure, Assert.Single(Refusal(Sized, (name, value))).Cure);

    [Fact]
    public void The_fingerprint_names_what_changed()
    {
        using var folder = new ScratchFolder();
        folder.Write("site.csv", "demand\n1\n2\n");
        var first = Bind();
        var second = Bind(("site", folder.Write("other.csv", "demand\n5\n")), ("k", "2"));
        Assert.Equal((3, 10), (first.Lets()["A.total"], second.Lets()["A.total"]));
        Assert.Equal(["param k", "table site"], first.Fingerprint.Differences(second.Fingerprint).Order());
        Assert.Empty(first.Fingerprint.Differences(Bind(("site", folder.Write("copy.csv", "demand\r\n1\r\n2\r\n"))).Fingerprint));

        BoundModel Bind(params (string, string)[] overrides) => Models.Define(Tabled).Bind(new BindSettings { Folder = folder.Root, Overrides = overrides.ToDictionary() });
    }

    [Fact]
    public void An_assembly_looks_for_tables_beside_itself_and_then_beside_its_source()
    {
        using var folder = new ScratchFolder();
        var settings = new BindSettings { Folder = Directory.CreateDirectory(folder["out"]).FullName };
        var definition = ModelAssembly.Load(ModelAssembly.Seal(Compile(Tabled), origin: ".."), "m.dll");
        folder.Write("site.csv", "demand\n1\n");
        Assert.Equal(1, definition.Bind(settings).Lets()["A.total"]);
        folder.Write("out/site.csv", "demand\n2\n");
        Assert.Equal(2, definition.Bind(settings).Lets()["A.total"]);
        folder.Write("out/site.csv", "demands\n2\n");
        Assert.Equal("did you mean 'demands'?", Assert.Throws<ModelException>(() => definition.Bind(settings)).Diagnostics[0].Cure);
    }

    [Fact]
    public void An_assembly_depends_on_the_text_alone() => Assert.Equal(Compile(Sized, "here/a.alc"), Compile(Sized, "there/b.alc"));

    [Fact]
    public void Damaged_foreign_and_newer_assemblies_are_refused_by_name()
    {
        byte[] image = Compile(Sized), flipped = [.. image];
        flipped[image.Length / 2] ^= 1;
        var sources = Compilation.Of(new SourceText("m.alc", Sized)).GenerateSource().Select(file => file.Text.Replace("contractVersion: 2", "contractVersion: 3"));
        (byte[] Image, string Code)[] cases =
        [
            ([], "ALC0701"), ("model M;"u8.ToArray(), "ALC0701"), (File.ReadAllBytes(typeof(FactAttribute).Assembly.Location), "ALC0701"),
            (image[..100], "ALC0702"), (image[..(image.Length / 2)], "ALC0702"), (image[..^200], "ALC0702"), (flipped, "ALC0702"),
            (AssemblyEmitter.Emit("Later", sources), "ALC0703"),
        ];
        Assert.All(cases, each => Assert.StartsWith($"m.dll: error {each.Code}", Assert.Throws<ModelException>(() => ModelAssembly.Load(each.Image, "m.dll")).Message));
    }

    [Fact]
    public void A_collectible_model_is_unloaded()
    {
        var type = LoadAndDrop();
        for (int attempt = 0; attempt < 20 && type.IsAlive; attempt++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Assert.False(type.IsAlive);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference LoadAndDrop()
    {
        var definition = ModelAssembly.Load(Compile(Model("var x start 3; minimize x^2;")), "m.dll", collectible: true);
        Assert.Equal(9, definition.Bind(new BindSettings()).Objective());
        return new WeakReference(definition.GetType().Assembly);
    }

    private static byte[] Compile(string text, string path = "m.alc") => Compilation.Of(new SourceText(path, text)).EmitAssembly();
}
