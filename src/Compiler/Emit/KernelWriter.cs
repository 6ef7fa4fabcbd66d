using AlcLang.Compiler.Derivatives;
using AlcLang.Compiler.Semantics;
using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Emit;

/// <summary>Writes one class for each distinct formula of a model.</summary>
internal sealed class KernelWriter(SyntaxTree tree)
{
    // A longer expression gets a variable even if it is used once.
    private const int LongestInline = 60;

    private const string Arguments = "ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants";

    private readonly Dictionary<string, string> classes = [];
    private readonly Names classNames = new();

    public CodeWriter Code { get; } = new(depth: 2);

    /// <summary>The C# expression for the kernel of a formula that stands on this line.</summary>
    public string KernelFor(KernelFormula formula, int line)
    {
        string key = $"{formula.Inputs.Count} {formula.Text}";
        if (!classes.TryGetValue(key, out string? name))
        {
            classes.Add(key, name = classNames.Take($"Line{line}"));
            Write(name, formula, line);
        }

        return $"Kernels.{name}.Instance";
    }

    private void Write(string name, KernelFormula formula, int line)
    {
        var terms = Differentiator.Differentiate(formula.Value, formula.Inputs.Count);
        string pattern = CSharp.ArrayOf("int", terms.Hessian.Select(entry => $"{entry.Row}, {entry.Column}"));
        if (Code.LineCount > 0)
            Code.Line();
        Code.Line(CSharp.Comment(tree, line, tree.Lines.TextOf(line)));
        Code.Open($"public sealed class {name}() : FormulaKernel({CSharp.Text(formula.Text)}, {pattern})");
        Code.Line($"public static readonly Kernel Instance = new {name}();");
        Code.Line();
        WriteMethod($"public override double Value({Arguments})", formula, [("return ", terms.Value)]);
        Code.Line();
        WriteMethod(
            $"public override void Differentiate({Arguments}, Span<double> gradient, Span<double> hessian)", formula,
            [.. terms.Gradient.Select((term, i) => ($"gradient[{i}] = ", term)), .. terms.Hessian.Select((entry, i) => ($"hessian[{i}] = ", entry.Value))]);
        Code.Close();
    }

    private void WriteMethod(string head, KernelFormula formula, (string Target, Term Value)[] results)
    {
        Code.Open(head);
        var graph = results[0].Value.Graph;
        var needed = graph.Needed(results.Select(result => result.Value));
        int[] uses = new int[graph.Terms.Count];
        foreach (var used in needed.SelectMany(term => term.Operands).Concat(results.Select(result => result.Value)))
            uses[used.Id]++;

        var names = new Names();
        var codes = new Code[graph.Terms.Count];
        int temporaries = 0;
        foreach (var term in needed)
        {
            int position = (int)term.Value;
            codes[term.Id] = term.Operation switch
            {
                Operation.Number => CSharp.Number(term.Value),
                Operation.Input => Declare(term, NameOf(formula.Inputs[position], "input"), $"inputs[{position}]"),
                Operation.Constant => Declare(term, NameOf(formula.Constants[position], "constant"), $"constants[{position}]"),
                _ => CSharp.Apply(term.Operation, Array.ConvertAll(term.Operands, operand => codes[operand.Id])),
            };
            if (term.Operands.Length > 0 && (uses[term.Id] > 1 || codes[term.Id].Text.Length > LongestInline))
                codes[term.Id] = Declare(term, $"t{++temporaries}", codes[term.Id].Text);
        }

        foreach (var (target, value) in results)
            Code.Line($"{target}{codes[value.Id]};");
        Code.Close();

        Code Declare(Term term, string wanted, string value)
        {
            string name = names.Take(wanted);
            Code.Line($"{(term.Operation is >= Operation.Less and <= Operation.Not ? "bool" : "double")} {name} = {value};");
            return new Code(name);
        }
    }

    private static string NameOf(Expression leaf, string otherwise) => leaf is Read read ? read.Symbol.Name : otherwise;
}
