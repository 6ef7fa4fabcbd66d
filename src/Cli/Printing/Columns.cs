using System.Text;

namespace AlcLang.Cli.Printing;

/// <summary>Indented rows whose cells line up. A row's last cell is free to run on.</summary>
internal sealed class Columns
{
    private readonly List<string[]> rows = [];

    public int Count => rows.Count;

    public void Add(params string[] cells) => rows.Add(cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)]);

    /// <summary>Writes the heading, at most so many rows, and an empty line; or nothing if there are no rows.</summary>
    public void WriteTo(TextWriter writer, string heading, int most = int.MaxValue)
    {
        if (rows.Count == 0)
            return;

        var shown = rows[..Math.Min(most, rows.Count)];
        var widths = new int[shown.Max(row => row.Length)];
        foreach (string[] row in shown)
        {
            for (int i = 0; i < row.Length - 1; i++)
                widths[i] = Math.Max(widths[i], row[i].Length);
        }

        writer.WriteLine(heading);
        foreach (string[] row in shown)
        {
            var line = new StringBuilder();
            for (int i = 0; i < row.Length; i++)
                line.Append("  ").Append(i < row.Length - 1 ? row[i].PadRight(widths[i]) : row[i]);
            writer.WriteLine(line);
        }

        if (rows.Count > most)
            writer.WriteLine($"  and {Format.Whole(rows.Count - most)} more");
        writer.WriteLine();
    }
}
