using AlcLang.Runtime.Analyses;

namespace AlcLang.Runtime.Results.Prices;

/// <summary>Finds what the tools answered at the optimum, without calling any.</summary>
internal sealed class RecordedCalls
{
    // Solvers add up an input in another order than the graph does, which changes it by less than this share of its terms.
    private const double RoundingShare = 1e-11;

    private readonly Dictionary<Analysis, ILookup<int, AnalysisRecord>> ledgers = [];

    /// <summary>Null if there was no such call.</summary>
    /// <param name="analysis">The tool.</param>
    /// <param name="inputs">Where it was called, but for rounding.</param>
    /// <param name="magnitudes">The size of the terms of each input.</param>
    public AnalysisRecord? Find(Analysis analysis, double[] inputs, double[] magnitudes)
    {
        if (!ledgers.TryGetValue(analysis, out var ledger))
            ledgers.Add(analysis, ledger = analysis.Records.ToLookup(record => HashOf(record.Inputs)));
        return Nearest(ledger[HashOf(inputs)]) ?? Nearest(ledger.SelectMany(records => records));

        AnalysisRecord? Nearest(IEnumerable<AnalysisRecord> records) =>
            records.Where(record => Distance(record) <= RoundingShare).MinBy(Distance);

        double Distance(AnalysisRecord record)
        {
            double distance = 0;
            for (int k = 0; k < inputs.Length; k++)
            {
                if (record.Inputs[k] != inputs[k])
                    distance = Math.Max(distance, Math.Abs(record.Inputs[k] - inputs[k]) / magnitudes[k]);
            }

            return distance;
        }
    }

    // Without the last digits, so that rounding seldom changes it.
    private static int HashOf(double[] inputs) =>
        inputs.Aggregate(0, (hash, input) => HashCode.Combine(hash, (float)input));
}
