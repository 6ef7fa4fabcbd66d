using AlcLang.Runtime.Units;

namespace AlcLang.Runtime.Files;

/// <summary>Tells a row of units from a first row of data whose numbers are missing, which must not be passed over.</summary>
internal static class UnitRows
{
    // How such a row is labelled in a column of names.
    private static readonly string[] Captions = ["unit", "unid", "uom", "einheit", "eenheid", "enhet", "dim", "text", "string", "name"];

    /// <summary>The unit that the row gives a column, or null.</summary>
    public static string? UnitIn(CsvRow row, int column) => Heading.Unbracket(TableComments.Unmark(row[column])) is { Length: > 0 } unit ? unit : null;

    /// <summary>Over the columns of numbers, it must hold a unit, and at least half units. A comment must hold more than half.</summary>
    public static bool IsUnitRow(CsvRow row, List<CsvRow> sample, UnitScope scope)
    {
        string[] cells = Array.ConvertAll(row.Cells, TableComments.Unmark);
        if (cells.Any(cell => cell != StatedUnit.Plain && CellNumber.IsNumber(cell)))
            return false;

        var filled = cells.Index().Where(cell => cell.Item.Length > 0 && !CellNumber.IsNumber(cell.Item)).ToLookup(
            cell => sample.Exists(data => data.Number > row.Number && CellNumber.IsNumber(data[cell.Index])), cell => cell.Item);
        var (overNumbers, overLabels) = (filled[true], filled[false]);
        var units = overNumbers.Where(cell => IsUnit(cell, scope)).ToList();
        int dashes = overNumbers.Count(IsDash);
        int others = overNumbers.Count() - units.Count - dashes;

        // "North,NM" is a site that was not measured, and "1,A" an item with a flag.
        bool mayBeItem = overLabels.Any(cell => !IsDash(cell) && !IsUnit(cell, scope) && !IsCaption(cell)) && units.Distinct().Count() < 2;
        return !mayBeItem
            && units.Count > cells.Count(cell => cell == StatedUnit.Plain)
            && others <= (TableComments.IsMarked(row) ? units.Count - 1 : units.Count + dashes);
    }

    // Brackets mark a word as a unit, known or not.
    private static bool IsUnit(string cell, UnitScope scope)
    {
        string text = Heading.Unbracket(cell);
        bool isMarked = text != cell && (text.Any(char.IsLetter) || IsDash(text));
        return IsDash(text) ? isMarked : !CellNumber.IsMissing(text) && (isMarked || scope.TryParse(scope.WithProperCase(text), out _, out _));
    }

    private static bool IsDash(string cell) => CellNumber.IsMissing(cell) && !cell.Any(char.IsLetter);

    private static bool IsCaption(string cell) => Array.Exists(Captions, caption => cell.StartsWith(caption, StringComparison.OrdinalIgnoreCase));
}
