using System.Globalization;

namespace AlcLang.Runtime.Model;

/// <summary>The operators and built-in functions. Formulas store these names, so they may be added to but not changed.</summary>
internal enum Operation : byte
{
    Input, Constant, Number,
    Add, Subtract, Multiply, Divide, Negate, Power,
    Sqrt, Exp, Log, Log10, Sin, Cos, Tan, Asin, Acos, Atan, Atan2, Sinh, Cosh, Tanh, Erf, Abs, Min, Max,
    Floor, Ceil, Mod,
    Less, LessOrEqual, Greater, GreaterOrEqual, Equal, NotEqual, And, Or, Not,
    If,

    /// <summary>In derivatives only: <see cref="Functions.Chain"/>.</summary>
    Chain,

    /// <summary>In derivatives only: <see cref="Functions.LowerPower"/>.</summary>
    LowerPower,
}

/// <summary>One step of a formula: an operation on earlier steps, or else a number or the position of an input or a constant.</summary>
internal readonly record struct FormulaStep(Operation Operation, int[] Operands, double Value);

/// <summary>
/// A kernel's value as text, for export. Its steps are numbered from 0 and the last is the result, so that
/// <c>Input 0;Number 2;Power 0 1;Exp 2</c> is <c>exp(x^2)</c>.
/// </summary>
internal static class Formula
{
    public static string Write(IEnumerable<FormulaStep> steps) => string.Join(';', steps.Select(step => step.Operands.Length == 0
        ? string.Create(CultureInfo.InvariantCulture, $"{step.Operation} {step.Value}")
        : $"{step.Operation} {string.Join(' ', step.Operands)}"));

    public static FormulaStep[] Read(string formula) => Array.ConvertAll(formula.Split(';'), ReadStep);

    private static FormulaStep ReadStep(string step)
    {
        string[] words = step.Split(' ');
        var operation = Enum.Parse<Operation>(words[0]);
        return operation <= Operation.Number
            ? new FormulaStep(operation, [], double.Parse(words[1], CultureInfo.InvariantCulture))
            : new FormulaStep(operation, Array.ConvertAll(words[1..], word => int.Parse(word, CultureInfo.InvariantCulture)), 0);
    }
}
