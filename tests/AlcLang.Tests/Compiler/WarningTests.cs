using AlcLang.Compiler;
using AlcLang.Compiler.Formatting;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Kinks;
using AlcLang.Tests.Support;

namespace AlcLang.Tests.Compiler;

public sealed class WarningTests
{
    [Theory]
    [InlineData("", "minimize abs(x) + max(x, y, 0) / 2 - min(x, y) + exp(abs(y)) + max(0, x)^2;")]
    [InlineData("", "maximize -sum(abs(x - i) for i in 1..3); constraint min(x, y) >= abs(x);")]
    [InlineData("", "let shown = -abs(x); minimize if w > 0 then abs(y) else 0;")]
    [InlineData("", "minimize w * abs(x);")]
    [InlineData("abs", "minimize -2 * abs(x);")]
    [InlineData("abs", "minimize y * abs(x);")]
    [InlineData("abs", "minimize sqrt(abs(x));")]
    [InlineData("if abs", "minimize if x > 0 then abs(y) else 0; // allow ALC0231")]
    [InlineData("max", "constraint max(x, y) == 1;")]
    [InlineData("max", "constraint 0 <= max(x, y) <= 1;")]
    [InlineData("max", "minimize tool(max(x, y));")]
    [InlineData("max", "minimize abs(max(x, y));")]
    [InlineData("min", "minimize max(min(x, y), 0);")]
    [InlineData("min abs", "minimize min(abs(x), y);")]
    [InlineData("abs", "let e = abs(x); minimize e; constraint e >= 1;")]
    public void The_compiler_warns_of_the_kinks_that_remain(string words, string statements) =>
        Assert.Equal(words, Words(Compile(Model(statements)).Diagnostics));

    [Theory]
    [InlineData("1", "")]
    [InlineData("0", "")]
    [InlineData("-1", "abs")]
    public void Binding_warns_where_the_sign_of_a_param_decides(string w, string words)
    {
        string text = Model("minimize sum(w * abs(x - i) for i in 1..3);\nminimize w * max(x, y); // allow ALC0230");

        Assert.Equal(words, Words(KinkWarnings.Of(Models.Bind(text, ("w", w)))));
    }

    [Theory]
    [InlineData("max", "minimize -abs(x); // allow ALC0230\nminimize -max(x, y);")]
    [InlineData("abs", "minimize -abs(x);\n# allow ALC0231, ALC0230: far from the tie\n\n// Why.\nminimize -max(x, y);")]
    [InlineData("abs", "minimize -abs(x); minimize -max(x, y); // allow ALC0230")]
    [InlineData("", "minimize -abs(x) /* allow ALC0230 */\n - max(x, y);")]
    [InlineData("abs", "minimize -abs(x); // we never allow ALC0230")]
    [InlineData("abs", "minimize -abs(x); // allow ALC02301")]
    [InlineData("", "}\n// allow ALC0230\nsubsystem B {\nvar z;\nminimize -abs(z);")]
    [InlineData("", "}\nfunction f(a) = -abs(a); // allow ALC0230\nsubsystem B { var z; minimize f(z);")]
    [InlineData("", "}\nshared z;\nsubsystem B { var z; // allow ALC0231")]
    public void A_comment_silences_a_statement_before_and_after_formatting(string words, string statements)
    {
        var compilation = Compile(Model(statements));

        Assert.Equal(words, Words(compilation.Diagnostics));
        Assert.Equal(words, Words(Compile(Formatter.Format(compilation.Syntax)).Diagnostics));
    }

    [Fact]
    public void A_comment_silences_no_error() => Assert.True(Compile(Model("minimize nothing; // allow ALC0203")).HasErrors);

    private static string Model(string statements) =>
        $"model M;\nparam w = 1;\nextern tool(a) -> (b) = process(\"none\");\nsubsystem A {{\nvar x;\nvar y;\n{statements}\n}}\n";

    private static Compilation Compile(string text) => Compilation.Of(new SourceText("model.alc", text));

    private static string Words(IEnumerable<Diagnostic> diagnostics) =>
        string.Join(' ', diagnostics.Select(diagnostic => diagnostic.Message.Split('\'')[1]));
}
