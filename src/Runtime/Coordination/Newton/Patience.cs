namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>Counts the rounds since an error last halved.</summary>
internal sealed class Patience(Rounds rounds, int idleRounds)
{
    private const double Progress = 0.5;

    private double least = double.PositiveInfinity;
    private int lastProgress = rounds.Count;

    public bool HasRunOut => rounds.Count - lastProgress > idleRounds;

    /// <summary>Says whether this error is progress.</summary>
    public bool Note(double error)
    {
        if (!(error < Progress * least))
            return false;
        (least, lastProgress) = (error, rounds.Count);
        return true;
    }
}
