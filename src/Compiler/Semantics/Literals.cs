using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Semantics;

/// <summary>Works out arithmetic on written numbers, which no setting can change.</summary>
internal static class Literals
{
    /// <summary>The value, or null if the expression reads a name or calls a function.</summary>
    public static double? ValueOf(Expression expression) => expression switch
    {
        Number number => number.Value,
        Apply { Operation: Operation.Negate, Children: [var operand] } => -ValueOf(operand),
        Apply { Operation: Operation.Sqrt, Children: [var operand] } when ValueOf(operand) is { } square => Math.Sqrt(square),
        Apply { Children: [var left, var right] } apply when ValueOf(left) is { } a && ValueOf(right) is { } b => apply.Operation switch
        {
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.Power => Math.Pow(a, b),
            _ => null,
        },
        _ => null,
    };
}
