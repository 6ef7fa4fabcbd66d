using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Semantics;

/// <summary>The names that every model has, unless it declares them itself.</summary>
internal static class Builtins
{
    public static readonly Dictionary<string, double> Constants = new() { ["pi"] = Math.PI, ["π"] = Math.PI, ["inf"] = double.PositiveInfinity };

    public static readonly Dictionary<string, Operation> Functions = new()
    {
        ["sqrt"] = Operation.Sqrt,
        ["exp"] = Operation.Exp,
        ["log"] = Operation.Log,
        ["log10"] = Operation.Log10,
        ["sin"] = Operation.Sin,
        ["cos"] = Operation.Cos,
        ["tan"] = Operation.Tan,
        ["asin"] = Operation.Asin,
        ["acos"] = Operation.Acos,
        ["atan"] = Operation.Atan,
        ["atan2"] = Operation.Atan2,
        ["sinh"] = Operation.Sinh,
        ["cosh"] = Operation.Cosh,
        ["tanh"] = Operation.Tanh,
        ["erf"] = Operation.Erf,
        ["abs"] = Operation.Abs,
        ["min"] = Operation.Min,
        ["max"] = Operation.Max,
        ["floor"] = Operation.Floor,
        ["ceil"] = Operation.Ceil,
        ["mod"] = Operation.Mod,
    };

    /// <summary>What is called like a function, but takes something other than numbers.</summary>
    public static readonly string[] Forms = ["sum", "prod", "rows", "interpolate"];

    public static IEnumerable<string> Names => [.. Functions.Keys, .. Forms, .. Constants.Keys];

    public static bool IsCallable(string name) => Functions.ContainsKey(name) || Forms.Contains(name);
}
