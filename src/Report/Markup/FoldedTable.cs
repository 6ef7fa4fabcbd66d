using System.IO.Compression;
using AlcLang.Runtime.Decomposition;

namespace AlcLang.Report.Markup;

/// <summary>One column of a <see cref="FoldedTable{T}"/>.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="Cell">What one item shows.</param>
/// <param name="Summary">What a folded family shows.</param>
/// <param name="IsNumber">Whether it is set flush right.</param>
internal sealed record Column<T>(string Title, Func<T, Html> Cell, Func<List<T>, Html> Summary, bool IsNumber = false);

/// <summary>
/// A searchable table in which each large family is one row. The members travel compressed, and become elements only
/// when the reader unfolds or finds them, which keeps the file small and the page quick.
/// </summary>
internal sealed class FoldedTable<T>(string subject, string nameTitle, Func<T, string> nameOf)
{
    private const int MostMembers = 20_000;

    private readonly List<Column<T>> columns = [];

    /// <summary>What the items that may fold together have in common.</summary>
    public Func<T, string> FamilyOf { get; init; } = item => Print.Family(nameOf(item));

    /// <summary>Whether a family is listed in full, though it is large enough to fold.</summary>
    public Func<List<T>, bool> StaysOpen { get; init; } = _ => false;

    public FoldedTable<T> With(Column<T> column)
    {
        columns.Add(column);
        return this;
    }

    /// <summary>A column of a table in which nothing folds.</summary>
    public FoldedTable<T> WithCell(string title, Func<T, Html> cell) => With(new(title, cell, _ => Html.Empty));

    public FoldedTable<T> WithText(string title, Func<T, string> cell, Func<List<T>, string> summary) =>
        With(new(title, item => Html.Of($"{cell(item)}"), family => Html.Of($"{summary(family)}"), IsNumber: true));

    public FoldedTable<T> WithNumber(string title, Func<T, double> value, int digits = 6) =>
        WithText(title, item => Print.Number(value(item), digits), family => Print.Range(family.Select(value), Math.Min(4, digits)));

    /// <summary>A column for the units of the one before. A table in which nothing has a unit leaves it out.</summary>
    public FoldedTable<T> WithUnit(Func<T, string?> unit, IEnumerable<T> items) => items.Any(item => unit(item) is not null)
        ? With(new("Unit", item => Html.Of($"{unit(item) ?? ""}"), family => Html.Of($"{unit(family[0]) ?? ""}")))
        : this;

    /// <summary>The items in their order; a family stands where its first member would.</summary>
    public Html Draw(string introduction, IEnumerable<T> items)
    {
        var named = items.Select(item => (Item: item, Family: FamilyOf(item))).ToList();
        if (named.Count == 0)
            return Html.Empty;
        var families = named.ToLookup(entry => entry.Family, entry => entry.Item);
        var open = families.Where(family => family.Count() <= DependenceTable.MostMembers || StaysOpen([.. family]))
            .Select(family => family.Key)
            .ToHashSet();
        var folded = new HashSet<string>();
        var bodies = new List<Html>();
        foreach (var (item, family) in named)
        {
            if (open.Contains(family))
                bodies.Add(Html.Of($"<tbody>{Row(item)}</tbody>"));
            else if (folded.Add(family))
                bodies.Add(Fold(family, [.. families[family]]));
        }

        return Html.Of($"""
            <div class="listing">
            <div class="tools"><p class="muted">{introduction}</p><span class="found muted" role="status"></span><input type="search" class="scripted" placeholder="Search by name" aria-label="Search {subject}" autocomplete="off"></div>
            <div class="scroll" tabindex="0" role="group" aria-label="Table of {subject}"><table>
            <thead><tr><th scope="col">{nameTitle}</th>{columns.Select(column => Html.Of($"""<th scope="col"{Alignment(column)}>{column.Title}</th>"""))}</tr></thead>
            {bodies}
            </table></div></div>
            """);
    }

    private static Html Alignment(Column<T> column) => column.IsNumber ? Html.Of($""" class="number" """) : Html.Empty;

    private Html Cells(Func<Column<T>, Html> content) => Html.Of($"{columns.Select(column => Html.Of($"<td{Alignment(column)}>{content(column)}</td>"))}");

    private Html Row(T item) => Html.Of($"""<tr><th scope="row">{nameOf(item)}</th>{Cells(column => column.Cell(item))}</tr>""");

    private Html Fold(string family, List<T> members)
    {
        using var packed = new MemoryStream();
        using (var writer = new StreamWriter(new GZipStream(packed, CompressionLevel.Optimal)))
        {
            foreach (var member in members.Take(MostMembers))
                writer.Write($"{nameOf(member)}\t{Row(member).ToString().ReplaceLineEndings(" ")}\n");
        }

        string size = Print.Count(members.Count) + (members.Count > MostMembers ? $", the first {Print.Count(MostMembers)} listed" : "");
        return Html.Of($"""
            <tbody data-members="{Convert.ToBase64String(packed.ToArray())}"><tr class="family"><th scope="row"><button type="button" aria-expanded="false">{family}</button> <span class="muted">× {size}</span></th>{Cells(column => column.Summary(members))}</tr></tbody>
            """);
    }
}
