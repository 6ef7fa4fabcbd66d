namespace AlcLang.Report.Markup;

/// <summary>The small pieces that many sections are made of. Each is empty if it has nothing to show.</summary>
internal static class Parts
{
    public static Html Note(string text) => text.Length == 0 ? Html.Empty : Html.Of($"""<p class="muted note">{text}</p>""");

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
