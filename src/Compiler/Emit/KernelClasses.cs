using AlcLang.Compiler.Derivatives;
using AlcLang.Compiler.Syntax;

namespace AlcLang.Compiler.Emit;

/// <summary>Writes each kernel as a class that is named for its line.</summary>
internal sealed class KernelClasses(SyntaxTree tree) : KernelWriter(tree)
{
    private readonly CodeWriter classes = new(depth: 2);
    private readonly Names classNames = new();

    public override void Write(CodeWriter code) => code.Append(classes);

    protected override string Add(KernelFormula formula, KernelTerms terms, int line, bool isInFamily)
    {
        string name = classNames.Take($"Line{line}");
        string pattern = CSharp.ArrayOf("int", terms.Hessian.Select(entry => $"{entry.Row}, {entry.Column}"));
        if (classes.LineCount > 0)
            classes.Line();
        classes.Line(Comment(line));
        classes.Open($"public sealed class {name}() : FormulaKernel({CSharp.Text(formula.Text)}, {pattern})");
        classes.Line($"public static readonly Kernel Instance = new {name}();");
        classes.Line();
        Open(ValueHead, isInFamily);
        WriteValue(classes, formula, terms);
        classes.Close();
        classes.Line();
        Open(DerivativesHead, isInFamily);
        WriteDerivatives(classes, formula, terms);
        classes.Close(2);
        return $"Kernels.{name}.Instance";
    }

    /// <summary>A family runs its kernels a great many times before .NET would come to optimize them.</summary>
    private void Open(string head, bool isInFamily)
    {
        if (isInFamily)
            classes.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
        classes.Open(head);
    }
}
