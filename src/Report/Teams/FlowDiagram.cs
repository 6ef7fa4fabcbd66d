using AlcLang.Report.Markup;

namespace AlcLang.Report.Teams;

/// <summary>The flow of data as an N2 diagram, with the optimizer and the grey lines of an XDSM.</summary>
internal sealed class FlowDiagram
{
    private const int MostNames = 10;

    private readonly List<Actor> actors;
    private readonly List<string>[][] cells;

    private FlowDiagram(DataFlow flow)
    {
        actors = flow.Actors;
        cells = [.. actors.Select(from => actors.Select(to => flow.Between(from, to)).ToArray())];
    }

    public static Html Of(SolveResult result, Authors? authors)
    {
        if (authors is null || result.Details is not { } details)
            return Html.Empty;

        // One team alone exchanges nothing.
        if (details.Model is { Subsystems.Count: < 2, HasAnalyses: false })
            return Html.Empty;
        var flow = new DataFlow(details.Model, details.Partition.Dependence, authors);
        string omitted = flow.Omitted > 0 ? $" The last {Print.Count(flow.Omitted, "subsystem")} are not drawn." : "";
        string caption = "What a box computes is in its row, and what it reads is in its column. "
            + "The top row is chosen freely; the first column is the objective and the constraints to be met. "
            + "Anything else below the diagonal is feedback.";
        return Parts.Figure("Who computes what, and who reads it", caption + omitted, new FlowDiagram(flow).Draw());
    }

    private Html Draw()
    {
        var places = Enumerable.Range(0, actors.Count);
        var rows = places.Select(row => Html.Of($"<tr>{places.Select(column => Cell(row, column))}</tr>"));
        return Html.Of($"""
            <div class="scroll" tabindex="0" role="group" aria-label="Flow of data"><table class="flow">{rows}</table></div>
            """);
    }

    private Html Cell(int row, int column)
    {
        var (left, right) = Reach(row, other => cells[row][other]);
        var (top, bottom) = Reach(column, other => cells[other][column]);
        string?[] lines =
        [
            column > left && column <= right ? "west" : null,
            column >= left && column < right ? "east" : null,
            row > top && row <= bottom ? "north" : null,
            row >= top && row < bottom ? "south" : null,
        ];
        string classes = string.Join(' ', lines.OfType<string>());
        return row == column
            ? Html.Of($"""<th scope="row" class="{classes}">{Box(actors[row], cells[row][row])}</th>""")
            : Html.Of($"""<td class="{classes}">{Data(row, column)}</td>""");
    }

    /// <summary>The first and last place that the line through a box must reach.</summary>
    private (int First, int Last) Reach(int box, Func<int, List<string>> cellAt)
    {
        int[] used = [.. Enumerable.Range(0, actors.Count).Where(other => other == box || cellAt(other).Count > 0)];
        return (used[0], used[^1]);
    }

    private static Html Box(Actor actor, List<string> handedOn)
    {
        string remark = handedOn.Count > 0 ? $"among its members: {Print.Some(handedOn, MostNames / 2)}" : actor.Remark;
        string kind = actor.Kind.ToString().ToLowerInvariant();
        return Html.Of($"""<div class="actor {kind}">{actor.Name}<small>{remark}</small></div>""");
    }

    private Html Data(int row, int column) => cells[row][column] is { Count: > 0 } names
        ? Html.Of($"""
            <div class="data" title="{actors[row].Name} → {actors[column].Name}">{Print.Some(names, MostNames)}</div>
            """)
        : Html.Empty;
}
