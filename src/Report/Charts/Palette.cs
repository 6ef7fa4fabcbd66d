using OxyPlot;

namespace AlcLang.Report.Charts;

/// <summary>The page's colours. OxyPlot knows no CSS variables, so it gets stand-ins, which are then replaced.</summary>
internal static class Palette
{
    private static readonly string[] Names =
        [.. Enumerable.Range(0, Plot.NamedTraces).Select(trace => $"trace{trace}"), "faint", "rule", "muted"];

    public static OxyColor Of(string name) => OxyColor.FromRgb(1, 2, (byte)Array.IndexOf(Names, name));

    public static OxyColor OfTrace(int trace) => Of(trace < Plot.NamedTraces ? Names[trace] : "faint");

    public static string Restore(string svg)
    {
        for (int colour = 0; colour < Names.Length; colour++)
            svg = svg.Replace($"rgb(1,2,{colour})", $"var(--{Names[colour]})", StringComparison.Ordinal);
        return svg;
    }
}
