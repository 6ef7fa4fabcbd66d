namespace AlcLang.Runtime.Analyses;

/// <summary>Decides when a tool's mishaps stop being failed calls and end the solve.</summary>
internal sealed class Patience
{
    // Each failed trial shortens the step several times over, so after this many in a row the design is not to blame.
    private const int MostInARow = 10;

    // Waiting for the time limit is dear.
    private const int CostOfHang = 2;

    private readonly List<double[]> streak = [];
    private readonly Lock gate = new();
    private int spent;
    private bool hasAnswered;

    /// <summary>The inputs of the mishaps since the last answer.</summary>
    public double[][] Streak
    {
        get
        {
            lock (gate)
                return [.. streak];
        }
    }

    public void Answered()
    {
        lock (gate)
        {
            (hasAnswered, spent) = (true, 0);
            streak.Clear();
        }
    }

    /// <summary>A tool that has never answered gets no second try.</summary>
    /// <param name="mishap">What happened.</param>
    /// <param name="inputs">Where.</param>
    /// <param name="jobs">How many calls run at once. Differences that all cross one edge fail together.</param>
    public bool Bears(Mishap mishap, double[] inputs, int jobs)
    {
        lock (gate)
        {
            streak.Add(inputs);
            spent += mishap.IsHang ? CostOfHang : 1;
            return hasAnswered && (spent < MostInARow || streak.Count <= Math.Min(jobs, inputs.Length));
        }
    }
}
