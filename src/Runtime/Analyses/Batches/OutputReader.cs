using System.Text.RegularExpressions;

namespace AlcLang.Runtime.Analyses.Batches;

/// <summary>Picks the numbers of a <c>read</c> step out of a file's text.</summary>
internal sealed class OutputReader(ReadStep step, string text, double[] inputs, BatchErrors faults)
{
    /// <exception cref="AnalysisException">They are not all there.</exception>
    public List<ScannedNumber> Read(int count, RunFolder folder)
    {
        int start = Start() ?? throw faults.MissingText(step, inputs, text, ProgramRun.Log(folder, except: step.File));
        List<ScannedNumber> taken = [];
        int seen = 0;
        foreach (var field in NumberScanner.From(text, start))
        {
            bool isWanted = seen >= step.Skip && (seen - step.Skip) % step.Every == 0;
            seen++;

            // A row of stars may be several fields, so even one that is passed over spoils the count.
            if (field.IsStars || (isWanted && double.IsNaN(field.Value)))
                throw faults.NoNumber(step, inputs, text, field);
            if (isWanted)
                taken.Add(field);
            if (taken.Count == count)
                return taken;
        }

        throw faults.TooFewNumbers(step, inputs, text, start, seen, step.Skip + ((count - 1L) * step.Every) + 1);
    }

    private static bool IsInWord(char character) => char.IsLetterOrDigit(character) || character == '_';

    /// <summary>Past the last occurrence of the step's text, and past the rest of a word that it ends in.</summary>
    private int? Start()
    {
        if (step.After.Length == 0)
            return 0;
        int found = text.LastIndexOf(step.After, StringComparison.Ordinal);
        if ((found >= 0 ? found + step.After.Length : EndWithOtherSpacing()) is not { } start)
            return null;
        while (start < text.Length && IsInWord(text[start - 1]) && IsInWord(text[start]))
            start++;
        return start;
    }

    /// <summary>Programs pad their labels into columns, and nobody wants to count the spaces.</summary>
    private int? EndWithOtherSpacing()
    {
        // Only a whole run of blanks is tried: each part of a long one would cost the square of its length.
        const string Blanks = @"(?<![ \t])[ \t]+(?![ \t])";
        string pattern = string.Join(Blanks, Regex.Split(step.After, @"[ \t]+").Select(Regex.Escape));
        return Regex.Match(text, pattern, RegexOptions.RightToLeft) is { Success: true } match ? match.Index + match.Length : null;
    }
}
