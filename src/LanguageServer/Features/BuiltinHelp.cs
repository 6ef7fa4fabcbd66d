namespace AlcLang.LanguageServer.Features;

/// <summary>A line on each name that every model has.</summary>
internal static class BuiltinHelp
{
    public static (string Form, string Meaning) Of(string name) => name switch
    {
        "pi" or "π" => (name, "3.14159..."),
        "inf" => (name, "Infinity, for a side without a bound."),
        "sum" or "prod" => ($"{name}(e for i in 1..n if c)", $"The {(name == "sum" ? "sum" : "product")} over a loop. The filter is optional."),
        "rows" => ("rows(table)", "The number of rows of data."),
        "interpolate" => (
            "interpolate(xs, values, x) or interpolate(xs, ys, values, x, y)",
            "A smooth function through tabulated points, of up to four inputs. "
            + "The values are an array with an index for each axis, or all are columns of one table."),
        "log" or "log10" => ($"{name}(x)", name == "log" ? "The natural logarithm." : "The logarithm to base 10."),
        "sin" or "cos" or "tan" or "asin" or "acos" or "atan" => ($"{name}(x)", "A plain angle is in radians; one in deg is converted."),
        "atan2" => ("atan2(y, x)", "The angle of the point (x, y), in radians."),
        "abs" or "min" or "max" => (
            name == "abs" ? "abs(x)" : $"{name}(a, b, ...) or {name}(e for i in 1..n)",
            "On variables it is restated smoothly where its position allows, and otherwise draws a warning."),
        "floor" or "ceil" or "mod" => (name == "mod" ? "mod(a, b)" : $"{name}(x)", "On constants only."),
        _ => ($"{name}(x)", "A built-in function."),
    };
}
