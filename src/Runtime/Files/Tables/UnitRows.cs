using AlcLang.Runtime.Units;

namespace AlcLang.Runtime.Files;

/// <summary>Tells a row of units from a first row of data whose numbers are missing, which must not be passed over.</summary>
internal static class UnitRows
{
    /// <summary>The unit that the row gives a column, or null.</summary>
    public static string? UnitIn(CsvRow row, int column) => Heading.Unbracket(TableComments.Unmark(row[column])) is { Length: > 0 } unit ? unit : null;

    /// <summary>Over the columns of numbers, it must hold a unit, and mostly units. A commented row must hold nothing else.</summary>
    public static bool IsUnitRow(CsvRow row, List<CsvRow> sample, UnitScope scope)
    {
        int units = 0, plain = 0, ones = 0, others = 0;
        for (int column = 0; column < row.Width; column++)
        {
            string cell = TableComments.Unmark(row[column]);
            if (cell == "1")
                ones++;
            else if (CellNumber.IsNumber(cell))
                return false;
            else if (UnitIn(row, column) is not { } text || !sample.Exists(data => data.Number > row.Number && CellNumber.IsNumber(data[column])))
                continue;
            else if (CellNumber.IsMissing(cell))
                plain += cell.Any(char.IsLetter) ? 0 : 1;
            else if (scope.TryParse(text, out _, out _) || (text != cell && text.Any(char.IsLetter) && !CellNumber.IsMissing(text)))
                units++;
            else
                others++;
        }

        return units > ones && others <= (TableComments.IsMarked(row) ? 0 : units + plain);
    }
}
