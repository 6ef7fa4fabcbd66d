namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>A sum that keeps what rounding drops (Knuth's two-sum). A million like terms all round the same way, past any tolerance.</summary>
internal struct CompensatedSum
{
    private double sum, dropped;

    public readonly double Value => double.IsFinite(sum) ? sum + dropped : sum;

    public void Add(double term)
    {
        double next = sum + term, added = next - sum;
        dropped += (sum - (next - added)) + (term - added);
        sum = next;
    }
}
