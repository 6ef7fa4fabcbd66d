using AlcLang.Runtime.Analyses;

namespace AlcLang.Cluster.Clients;

/// <summary>Deals out the budget of calls for one request, so that all workers together cannot overspend it.</summary>
internal sealed class Allowances(CallMeter meter)
{
    // A lost worker takes its allowance with it, so that begins at about one round of differences, and doubles.
    private const long FirstCeiling = 64;

    private long ceiling = FirstCeiling;

    /// <summary>An allowance for each of so many batches that run at once; null where there is no budget.</summary>
    public long?[] Deal(int batches)
    {
        long?[] allowances = new long?[batches];
        if (!meter.IsLimited)
            return allowances;
        var (share, left) = Math.DivRem(meter.Remaining, batches);
        for (int batch = 0; batch < batches; batch++)
            allowances[batch] = Math.Min(ceiling, batch < left ? share + 1 : share);
        return allowances;
    }

    /// <summary>Some batch has run out, and is to be asked again.</summary>
    /// <exception cref="CallLimitException">So has the whole budget.</exception>
    public void Raise()
    {
        if (meter.Remaining == 0)
            throw new CallLimitException();
        ceiling += Math.Min(ceiling, long.MaxValue - ceiling);
    }
}
