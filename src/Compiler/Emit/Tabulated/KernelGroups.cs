using AlcLang.Compiler.Derivatives;
using AlcLang.Compiler.Syntax;

namespace AlcLang.Compiler.Emit.Tabulated;

/// <summary>Writes kernels as the cases of a few classes, since a class costs more to compile and load than most formulas.</summary>
/// <param name="tree">The model's text.</param>
/// <param name="mayCut">False where the graph must be that of an earlier version of the contract.</param>
internal sealed class KernelGroups(SyntaxTree tree, bool mayCut) : KernelWriter(tree)
{
    // The JIT gives up optimizing a method of a few times this many lines.
    private const int LongestMethod = 150;

    // This many kernels take about a second to compile. Past them, a formula must earn its own.
    private const int FreeKernels = 200;

    // Compiling a formula costs as much as binding and solving it in steps at about this many places.
    private const int UsesWorthCompiling = 20;

    private readonly Dictionary<string, int> uses = [];
    private readonly List<(CodeWriter Values, CodeWriter Derivatives)> groups = [];
    private readonly List<string> rows = [];

    public override bool IsWorthCompiling(KernelFormula formula)
    {
        string key = KeyOf(formula);
        return !mayCut || rows.Count < FreeKernels || IsKnown(key) || (uses[key] = uses.GetValueOrDefault(key) + 1) >= UsesWorthCompiling;
    }

    public override void Write(CodeWriter code)
    {
        code.Line("public static readonly Kernel[] All = Array.ConvertAll(FormRow.Read(Rows)[0], Create);");
        code.Line();
        code.Line("// Each kernel's group, its number, its formula, and the pairs of its Hessian's pattern.");
        RowText.Write(code, [rows], room: 0);
        code.Line();
        code.Open("private static Kernel Create(FormRow row)");
        code.Open("switch (row.Form)");
        for (int group = 0; group < groups.Count; group++)
            code.Line($"case {group}: return new Group{group}(row);");
        code.Close();
        code.Line("throw new InvalidOperationException();");
        code.Close();
        foreach (var (group, (values, derivatives)) in groups.Index())
        {
            code.Line();
            code.Open($"private sealed class Group{group}(FormRow row) : FormulaKernel(row.Text(1), row.WholesFrom(2))");
            code.Line("private readonly int number = row.Whole(0);");
            WriteMethod(code, ValueHead, values);
            WriteMethod(code, DerivativesHead, derivatives);
            code.Close();
        }
    }

    protected override string Add(KernelFormula formula, KernelTerms terms, int line, bool isInFamily)
    {
        if (groups.Count == 0 || groups[^1].Derivatives.LineCount > LongestMethod)
            groups.Add((new CodeWriter(depth: 5), new CodeWriter(depth: 5)));
        var (values, derivatives) = groups[^1];
        int number = rows.Count;
        string pattern = string.Concat(terms.Hessian.Select(entry => $" {entry.Row} {entry.Column}"));
        rows.Add($"{groups.Count - 1} {number} {CSharp.Text(formula.Text)}{pattern}");

        values.Line(Comment(line));
        values.Open($"case {number}:");
        WriteValue(values, formula, terms);
        values.Close();
        derivatives.Open($"case {number}:");
        WriteDerivatives(derivatives, formula, terms);
        derivatives.Line("return;");
        derivatives.Close();
        return $"Kernels.All[{number}]";
    }

    private static void WriteMethod(CodeWriter code, string head, CodeWriter cases)
    {
        code.Line();
        code.Open(head);
        code.Open("switch (number)");
        code.Append(cases);
        code.Close();
        code.Line("throw new InvalidOperationException();");
        code.Close();
    }
}
