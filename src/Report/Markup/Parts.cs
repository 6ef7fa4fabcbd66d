namespace AlcLang.Report.Markup;

/// <summary>The small pieces that many sections are made of. Each is empty if it has nothing to show.</summary>
internal static class Parts
{
    private const int MostNames = 12;

    public static Html Note(string text) => text.Length == 0 ? Html.Empty : Html.Of($"""<p class="muted note">{text}</p>""");

    public static Html Names(string lead, IReadOnlyCollection<string> names) =>
        Note(names.Count == 0 ? "" : $"{lead}: {Print.Some(names, MostNames)}.");

    /// <summary>A bar that fills a share, from 0 to 1, of its track.</summary>
    public static Html Share(double share) =>
        Html.Of($"""<span class="gauge" aria-hidden="true"><i style="left:0;width:{100 * share}%"></i></span>""");

    public static Html Tag(string text, string tone = "") =>
        text.Length == 0 ? Html.Empty : Html.Of($"""<span class="tag {tone}">{text}</span> """);

    public static Html Figure(string title, string caption, Html body) =>
        Html.Of($"<figure><figcaption><b>{title}</b><span>{caption}</span></figcaption>{body}</figure>");

    /// <summary>Figures, two to a row.</summary>
    public static Html Grid(IEnumerable<Html> figures) =>
        Html.Of($"{figures}") is { IsEmpty: false } all ? Html.Of($"""<div class="plots">{all}</div>""") : Html.Empty;

    /// <summary>A large number, with its name above it and a remark below.</summary>
    public static Html Fact(string name, string figure, string remark, string tone = "") =>
        Html.Of($"""<div><dt>{name}</dt><dd class="figure">{figure}</dd><dd class="{tone}">{remark}</dd></div>""");

    public static Html Facts(params IEnumerable<Html> facts) => Html.Of($"""<dl class="facts">{facts}</dl>""");
}
