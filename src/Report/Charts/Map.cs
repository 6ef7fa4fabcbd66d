using AlcLang.Report.Markup;
using OxyPlot;

namespace AlcLang.Report.Charts;

/// <summary>One side of a map: what it measures, and the value at each row or column.</summary>
internal sealed record MapSide(string Title, double[] Values);

/// <summary>A quantity over two axes, as coloured cells of one size. Rows run upwards.</summary>
/// <param name="Title">What is mapped.</param>
/// <param name="Columns">The horizontal side.</param>
/// <param name="Rows">The vertical side.</param>
/// <param name="ValueAt">By column and row; NaN where there is none.</param>
internal sealed record Map(string Title, MapSide Columns, MapSide Rows, Func<int, int, double> ValueAt)
{
    // Along one side. Beyond it a cell stands for several points, which keeps a map within about 50 kB.
    private const int MostCells = 50;

    private const int Shades = 24;

    // The frame of the cells within the picture, and the scale of colours beside it.
    private const double Left = 74, Top = 8, Width = 340, Height = 240;
    private const double ScaleLeft = Left + Width + 12, ScaleWidth = 12;
    private const double PictureWidth = 510, PictureHeight = Top + Height + 40;

    // Viridis runs from dark to light, and reads the same in grey or with any colour vision.
    private static readonly OxyColor[] Colours =
        [.. OxyPalette.Interpolate(Shades, [.. OxyPalettes.Viridis().Colors]).Colors];

    /// <summary>Why a point has no value, by column and row, or null. Each such point is marked with a cross.</summary>
    public Func<int, int, string?> FailureAt { get; init; } = (_, _) => null;

    public Html Draw()
    {
        int[][] columns = Runs(Columns), rows = Runs(Rows);
        double width = Width / columns.Length, height = Height / rows.Length;
        List<Cell> cells = [.. rows.SelectMany((_, row) => columns.Select((_, column) => CellAt(column, row)))];
        var valued = cells.FindAll(cell => cell.Failure is null && ValueRange.IsDrawable(cell.Value));
        if (valued.Count == 0)
            return Html.Of($"""<p class="muted nothing">No values that can be drawn.</p>""");

        var range = ValueRange.WithoutOutliers(valued.Select(cell => cell.Value));
        var fills = valued.GroupBy(cell => ShadeOf(cell.Value, range)).Select(Fill);
        var crosses = cells.Where(cell => cell.Failure is not null).Select(Cross);
        bool haveRoom = height >= Lettering.LineHeight && valued.Max(cell => Lettering.WidthOf(TextOf(cell, range))) <= width;
        var labels = haveRoom ? valued.Select(cell => Label(cell, range, width, height)) : [];
        var outliers = valued.FindAll(cell => !range.Contains(cell.Value)).ConvertAll(cell => Print.Number(cell.Value, 4));
        bool isSampled = cells.Count < Columns.Values.Length * Rows.Values.Length;
        return Html.Of($"""
            <div class="map" tabindex="0" role="group" aria-label="{Title}; the arrow keys step through the cells"
              data-columns="{Names(Columns, columns)}" data-rows="{Names(Rows, rows)}"
              data-cells="{string.Join('|', cells.Select(cell => cell.Failure ?? Print.Number(cell.Value)))}">
            <svg viewBox="0 0 {PictureWidth} {PictureHeight}" aria-hidden="true">
            <svg x="{Left}" y="{Top}" width="{Width}" height="{Height}" viewBox="0 0 {columns.Length} {rows.Length}"
              preserveAspectRatio="none">{fills}{crosses}<rect class="pick" width="1" height="1" visibility="hidden"/></svg>
            <rect class="frame" x="{Left}" y="{Top}" width="{Width}" height="{Height}"/>
            {labels}{Sides(columns, rows)}{Scale(range)}
            </svg></div><output class="reading"></output>
            {Parts.Names("Off the scale, and coloured as its end", outliers)}
            {Parts.Note(isSampled ? "Each cell shows the first of several points." : "")}
            """);

        // A cell that stands for several points has failed if any of them has.
        Cell CellAt(int column, int row) => new(
            column,
            rows.Length - 1 - row,
            ValueAt(columns[column][0], rows[row][0]),
            rows[row].SelectMany(y => columns[column].Select(x => FailureAt(x, y)))
                .FirstOrDefault(failure => failure is not null));
    }

    private static int[][] Runs(MapSide side) =>
        [.. Enumerable.Range(0, side.Values.Length).Chunk(((side.Values.Length - 1) / MostCells) + 1)];

    private static string Names(MapSide side, int[][] runs) =>
        string.Join('|', runs.Select(run => Print.Number(side.Values[run[0]])).Prepend(side.Title));

    private static int ShadeOf(double value, ValueRange range) =>
        range.IsLevel ? Shades / 2 : (int)Math.Clamp(Shades * (value - range.Least) / range.Width, 0, Shades - 1);

    private static Html Fill(IGrouping<int, Cell> cells) =>
        Html.Of($"""<path fill="{Hex(cells.Key)}" d="{cells.Select(cell => Html.Of($"M{cell.X},{cell.Y}h1v1h-1z"))}"/>""");

    private static string Hex(int shade) => $"#{Colours[shade].R:x2}{Colours[shade].G:x2}{Colours[shade].B:x2}";

    private static Html Cross(Cell cell) =>
        Html.Of($"""<path class="failure" d="M{cell.X + 0.3},{cell.Y + 0.3}l.4,.4m0,-.4l-.4,.4"/>""");

    private static Html Label(Cell cell, ValueRange range, double width, double height) => Text(
        ShadeOf(cell.Value, range) < Shades / 2 ? "on-dark" : "on-light",
        Left + ((cell.X + 0.5) * width),
        Top + ((cell.Y + 0.5) * height),
        TextOf(cell, range));

    private static string TextOf(Cell cell, ValueRange range) => Print.Beside(cell.Value, range.Greatest);

    private static Html Text(string kind, double x, double y, string text) =>
        Html.Of($"""<text class="{kind}" x="{x}" y="{y}">{text}</text>""");

    /// <summary>As many as have room, given the share of the side that each needs.</summary>
    private static IEnumerable<(double Share, string Text)> Ticks(
        MapSide side, int[][] runs, Func<string, double> shareOf)
    {
        string[] texts = Array.ConvertAll(runs, run => Print.Number(side.Values[run[0]], 4));
        int stride = (int)Math.Ceiling(runs.Length * texts.Max(shareOf));
        return texts.Index()
            .Where(tick => tick.Index % stride == 0)
            .Select(tick => ((tick.Index + 0.5) / runs.Length, tick.Item));
    }

    private static Html Scale(ValueRange range)
    {
        double step = Height / Shades, bottom = Top + Height, textLeft = ScaleLeft + ScaleWidth + 5;
        var shades = Enumerable.Range(0, Shades).Select(shade => Html.Of(
            $"""<path fill="{Hex(shade)}" d="M{ScaleLeft},{bottom - (shade * step)}h{ScaleWidth}v{-step}H{ScaleLeft}z"/>"""));
        double[] shares = [0, 0.5, 1];
        var values = shares.Select(share => Text(
            "after", textLeft, Top + ((1 - share) * Height), Print.Number(range.Least + (share * range.Width), 5)));
        return Html.Of($"{shades}{values}");
    }

    private Html Sides(int[][] columns, int[][] rows)
    {
        var below = Ticks(Columns, columns, text => Lettering.WidthOf(text) / Width)
            .Select(tick => Text("", Left + (tick.Share * Width), Top + Height + 12, tick.Text));
        var beside = Ticks(Rows, rows, _ => 1.5 * Lettering.LineHeight / Height)
            .Select(tick => Text("before", Left - 6, Top + ((1 - tick.Share) * Height), tick.Text));
        return Html.Of($"""
            {below}{Text("", Left + (Width / 2), Top + Height + 30, Columns.Title)}
            {beside}<g transform="rotate(-90)">{Text("", -Top - (Height / 2), 9, Rows.Title)}</g>
            """);
    }

    /// <summary>Y counts from the top, as in SVG.</summary>
    private readonly record struct Cell(int X, int Y, double Value, string? Failure);
}
