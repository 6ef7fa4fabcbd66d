namespace AlcLang.Runtime.Analyses.Batches;

/// <summary>Picks the numbers of a <c>read</c> step out of a file's text.</summary>
internal static class OutputReader
{
    /// <exception cref="AnalysisException">They are not all there.</exception>
    public static List<ScannedNumber> Read(ReadStep step, string text, int count, BatchErrors faults, RunFolder folder)
    {
        int start = StartOf(step.After, text) ?? throw faults.MissingText(step, text, ProgramRun.Log(folder));
        List<ScannedNumber> taken = [];
        int seen = 0;
        foreach (var field in NumberScanner.From(text, start))
        {
            bool isWanted = seen >= step.Skip && (seen - step.Skip) % step.Every == 0;
            seen++;

            // A row of stars may be several fields, so even one that is passed over spoils the count.
            if (field.IsStars || (isWanted && double.IsNaN(field.Value)))
                throw faults.NoNumber(step, text, field);
            if (isWanted)
                taken.Add(field);
            if (taken.Count == count)
                return taken;
        }

        throw faults.TooFewNumbers(step, text, start, seen, step.Skip + ((count - 1L) * step.Every) + 1);
    }

    /// <summary>Past the last occurrence of a text, and past the rest of a word that it ends in.</summary>
    private static int? StartOf(string after, string text)
    {
        if (after.Length == 0)
            return 0;
        int found = text.LastIndexOf(after, StringComparison.Ordinal);
        if (found < 0)
            return null;
        int start = found + after.Length;
        while (start < text.Length && IsInWord(text[start - 1]) && IsInWord(text[start]))
            start++;
        return start;
    }

    private static bool IsInWord(char character) => char.IsLetterOrDigit(character) || character == '_';
}
