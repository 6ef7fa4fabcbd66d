using System.Text;

namespace AlcLang.Runtime.Files;

/// <summary>Finds a row of totals or averages, which would otherwise be read as one more item.</summary>
internal static class SummaryRows
{
    // A sheet that is saved as it is shown has rounded its total and the terms apart.
    private const double Rounding = 0.005;

    // Of the numbers of a row whose label only holds such a word. The others may be counts or weighted means.
    private const double LeastAgreement = 0.5;

    // Each check reads the rows back to the top, and a table with this many such labels uses them for something else.
    private const int MostChecks = 20;

    // What spreadsheets write, and people after them. In the last row, one of these is enough.
    private static readonly HashSet<string> Labels = Words(
        "total totals grandtotal subtotal sum average",
        "summe gesamt gesamtsumme ergebnis gesamtergebnis insgesamt zwischensumme teilergebnis endsumme mittelwert durchschnitt",
        "totaux totalgénéral soustotal résultattotal totalgeneral sumatotal totales promedio resultadototal",
        "totale totali totalecomplessivo totalegenerale subtotale risultatototale totalgeral somatotal totais",
        "totaal eindtotaal subtotaal gemiddelde totalt totalsumma totalsum delsumma hovedtotal ialt gennemsnit gjennomsnitt medelvärde",
        "yhteensä kaikkiyhteensä keskiarvo razem ogółem łącznie sumakońcowa sumacałkowita celkem součet celkovýsoučet spolu súčet průměr",
        "összesen összeg végösszeg átlag toplam geneltoplam ortalama ukupno skupaj kokku σύνολο γενικόσύνολο άθροισμα",
        "итого итог общийитог всего сумма разом усього всього підсумок общо",
        "合计 总计 小计 合計 總計 小計 総計 集計 汇总 总和 平均值 합계 총합계 총계 소계 요약",
        "المجموع الإجمالي סהכ סכום कुल รวม ผลรวม tổng tổngcộng jumlah");

    // These also name towns, sizes and cases, so they count only where the numbers agree.
    private static readonly HashSet<string> DoubtfulLabels = Words(
        "mean avg all overall result tot σ ∑ somme moyenne résultat suma media média resultado somma risultato soma som summa resultat",
        "medel wynik średnia среднее результат 平均 평균");

    // The code pages in which Windows saves CSV files for the languages above, other than the one that the reader assumes.
    private static readonly int[] CodePages = [1250, 1251, 1253, 1254, 932, 936, 949, 950];

    /// <summary>The first such row and its label, or null.</summary>
    public static (CsvRow Row, string Label)? Find(List<CsvRow> rows)
    {
        if (rows is [_, .., var last] && !last.First.Any(char.IsDigit))
        {
            string[] spellings = [.. Spellings(last.First).Select(Letters)];
            if (spellings.Any(Labels.Contains) || (spellings.Any(DoubtfulLabels.Contains) && Agreement(last, rows[..^1]) > 0))
                return (last, last.First);
        }

        for (int place = 0, checks = 0; place < rows.Count && checks < MostChecks; place++)
        {
            if (Array.Find(rows[place].Cells, HasSummaryWord) is not { } label)
                continue;
            checks++;
            if (Agreement(rows[place], place == 0 ? rows[1..] : rows[..place]) >= LeastAgreement)
                return (rows[place], label);
        }

        return null;
    }

    private static HashSet<string> Words(params string[] lines) => [.. lines.SelectMany(line => line.Split(' ')).Select(Letters)];

    // Greek in capitals has no accents.
    private static string Letters(string label) => string.Concat(label.Where(character => char.IsLetter(character) || character == '∑'))
        .ToLowerInvariant().Replace('ύ', 'υ').Replace('ό', 'ο').Replace('ά', 'α');

    private static bool HasSummaryWord(string cell) => cell is [not ((>= '0' and <= '9') or '-'), ..]
        && cell.Split(' ', '_', '-').Append(cell).Select(Letters).Any(word => Labels.Contains(word) || DoubtfulLabels.Contains(word));

    private static IEnumerable<string> Spellings(string label)
    {
        yield return label;
        if (Ascii.IsValid(label))
            yield break;
        byte[] saved = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes(label);
        foreach (int codePage in CodePages)
            yield return CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetString(saved);
    }

    // The share of its numbers that are the sums, or the means, of the items'.
    private static double Agreement(CsvRow row, List<CsvRow> items)
    {
        int numbers = 0, matches = 0;
        for (int column = 0; column < row.Width && items.Count > 1; column++)
        {
            if (!CellNumber.IsNumber(row[column]))
                continue;
            numbers++;
            var cells = items.ConvertAll(item => CellNumber.Read(item[column]));
            var (withPoint, withComma) = CellNumber.Read(row[column]);
            if (Agrees(withPoint, cells.ConvertAll(cell => cell.WithPoint)) || Agrees(withComma, cells.ConvertAll(cell => cell.WithComma)))
                matches++;
        }

        return (double)matches / Math.Max(1, numbers);

        static bool Agrees(double? stated, List<double?> terms)
        {
            double sum = terms.Sum() ?? 0;
            bool varies = terms.Exists(term => term != terms[0]);
            return stated is { } value and not 0 && (IsNear(value, sum) || (varies && IsNear(value, sum / terms.Count)));
        }
    }

    private static bool IsNear(double value, double target) => Math.Abs(value - target) <= Rounding * Math.Abs(value) && double.IsFinite(value);
}
