using AlcLang.Compiler.Derivatives;
using AlcLang.Compiler.Semantics;
using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Emit;

/// <summary>Writes one kernel for each distinct formula of a model.</summary>
internal abstract class KernelWriter(SyntaxTree tree)
{
    protected const string ValueHead = $"public override double Value({Arguments})";
    protected const string DerivativesHead = $"public override void Differentiate({Arguments}, Span<double> gradient, Span<double> hessian)";

    // A longer expression gets a variable even if it is used once.
    private const int LongestInline = 60;

    private const string Arguments = "ReadOnlySpan<double> inputs, ReadOnlySpan<double> constants";

    private readonly Dictionary<string, string> known = [];

    /// <summary>The C# expression for the kernel of a formula that stands on this line.</summary>
    public string KernelFor(KernelFormula formula, int line, bool isInFamily)
    {
        string key = KeyOf(formula);
        if (!known.TryGetValue(key, out string? kernel))
            known.Add(key, kernel = Add(formula, Differentiator.Differentiate(formula.Value, formula.Inputs.Count), line, isInFamily));
        return kernel;
    }

    /// <summary>Whether a formula that is applied once here is worth a kernel of its own. If not, it is cut into steps.</summary>
    public virtual bool IsWorthCompiling(KernelFormula formula) => true;

    /// <summary>Writes the members of the class <c>Kernels</c>, once all kernels have been asked for.</summary>
    public abstract void Write(CodeWriter code);

    /// <summary>Adds a new kernel, and returns the C# expression for it.</summary>
    protected abstract string Add(KernelFormula formula, KernelTerms terms, int line, bool isInFamily);

    protected static string KeyOf(KernelFormula formula) => $"{formula.Inputs.Count} {formula.Text}";

    protected bool IsKnown(string key) => known.ContainsKey(key);

    protected string Comment(int line) => CSharp.Comment(tree, line, tree.Lines.TextOf(line));

    protected static void WriteValue(CodeWriter code, KernelFormula formula, KernelTerms terms) =>
        WriteResults(code, formula, [("return ", terms.Value)]);

    protected static void WriteDerivatives(CodeWriter code, KernelFormula formula, KernelTerms terms) => WriteResults(code, formula,
    [
        .. terms.Gradient.Select((term, i) => ($"gradient[{i}] = ", term)),
        .. terms.Hessian.Select((entry, i) => ($"hessian[{i}] = ", entry.Value)),
    ]);

    private static void WriteResults(CodeWriter code, KernelFormula formula, (string Target, Term Value)[] results)
    {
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
            code.Line($"{target}{codes[value.Id]};");

        Code Declare(Term term, string wanted, string value)
        {
            string name = names.Take(wanted);
            code.Line($"{(term.Operation is >= Operation.Less and <= Operation.Not ? "bool" : "double")} {name} = {value};");
            return new Code(name);
        }
    }

    private static string NameOf(Expression leaf, string otherwise) => leaf is Read read ? read.Symbol.Name : otherwise;
}
