using AlcLang.Report.Markup;
using AlcLang.Runtime.Decomposition;

namespace AlcLang.Report.Teams;

/// <summary>Who is coupled to whom: the coordination graph, and the dependence tables of figures 1 to 3.</summary>
internal static class Structure
{
    private const int MostLines = 40;

    public static Html Of(SolveResult result)
    {
        if (result.Details is not { Model.Subsystems.Count: > 0 } details)
            return Html.Empty;
        var graph = new CoordinationGraph(details.Model, details.Partition, result.Conflicts);
        string omitted = graph.Omitted > 0 ? $" The {Print.Count(graph.Omitted)} least connected subsystems are not drawn." : "";
        string master = details.Partition.Master >= 0 ? "The master holds the agreed values. " : "";
        var coupling = details.Partition.Dependence.HasCoupling ? Html.Of($"""<span><span class="key dashed"></span>read by the coupling functions</span>""") : Html.Empty;
        var links = details.Partition.Links.Length > 0 ? Html.Of($"""<span><span class="key"></span>linked copies, which must agree</span>""") : Html.Empty;
        return Html.Of($"""
            <div class="panels">
            <figure class="graph"><figcaption><b>Coordination graph</b>{links}{coupling}<span>{master}{(graph.Boxes.Exists(box => box.IsAtFault) ? "Red marks the conflict." : "")}{omitted}</span></figcaption>{GraphDrawing.Of(graph)}</figure>
            {Table("Dependence as stated", "The functions of each row read the marked variables.", DependenceTable.Original(details.Model, details.Partition))}
            {(details.Partition.Links.Length == 0 ? Html.Empty : Table("Dependence after decomposition", "Each subproblem has its own copies; links (↔) join them.", DependenceTable.Decomposed(details.Model, details.Partition)))}
            </div>
            """);
    }

    private static Html Table(string title, string caption, DependenceTable table)
    {
        var rows = Enumerable.Range(0, Math.Min(table.Rows.Count, MostLines));
        var columns = Enumerable.Range(0, Math.Min(table.Columns.Count, MostLines));
        if (Math.Max(table.Rows.Count, table.Columns.Count) > MostLines)
            caption += $" Only the first {MostLines} of {Print.Count(table.Rows.Count, "row")} and {Print.Count(table.Columns.Count, "column")} are shown.";
        string turn = table.Columns.Any(column => column.Name.Length > 3) ? "turned" : "";
        string shades = table.Columns.Any(column => column.IsShared) ? "Orange: shared. Blue: a subsystem's own." : "";
        return Html.Of($"""
            <figure><figcaption><b>{title}</b><span>{caption} {shades}</span></figcaption>
            <div class="scroll" tabindex="0" role="group" aria-label="{title}"><table class="dependence">
            <thead><tr><td></td>{columns.Select(column => Html.Of($"""<th scope="col"><span class="{turn}">{table.Columns[column].Name}</span></th>"""))}</tr></thead>
            <tbody>{rows.Select(Row)}</tbody>
            </table></div></figure>
            """);

        Html Row(int row) =>
            Html.Of($"""<tr><th scope="row">{table.Rows[row].Replace(" -- ", " ↔ ", StringComparison.Ordinal)}</th>{columns.Select(column => Cell(row, column))}</tr>""");

        Html Cell(int row, int column) => table[row, column]
            ? Html.Of($"""<td class="{(table.Columns[column].IsShared ? "shared" : "own")}">■</td>""")
            : Html.Of($"<td></td>");
    }
}
