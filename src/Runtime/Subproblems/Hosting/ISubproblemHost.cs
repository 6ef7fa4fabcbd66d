using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>Makes the place where the subproblems of one attempt live.</summary>
internal delegate ISubproblemHost HostFactory(Formulation formulation, WarmStart? start, CancellationToken cancellation);

/// <summary>Wherever the subproblems live. This is all that coordination knows of them.</summary>
internal interface ISubproblemHost : IDisposable
{
    /// <summary>Has each of these blocks answer its part of the exchange, in any order or all at once.</summary>
    void Run(Request request, int[] blocks, Exchange exchange);
}

internal enum Request
{
    /// <summary>Evaluate at the start, with any scales that are settled: fills <see cref="Exchange.Values"/>, <see cref="Exchange.Scales"/> and the replies.</summary>
    Survey,

    /// <summary>Solve for the targets and penalties: fills the values, multipliers, sensitivities and replies.</summary>
    Solve,

    /// <summary>Evaluate at <see cref="Exchange.Agreed"/> with <see cref="Exchange.Prices"/>: fills <see cref="Exchange.Measurements"/>.</summary>
    Measure,

    /// <summary>Evaluate the lets at <see cref="Exchange.Point"/>: fills <see cref="Exchange.Expressions"/>.</summary>
    Report,

    /// <summary>Goes back to the solution that was kept. No function is evaluated.</summary>
    Revert,

    /// <summary>Fills <see cref="Exchange.States"/>. No function is evaluated.</summary>
    Save,

    /// <summary>Goes on from <see cref="Exchange.States"/>, after a survey.</summary>
    Restore,
}

/// <summary>The point from which a solve begins, in the model's units, with NaN where nothing is known.</summary>
/// <param name="Values">For each variable.</param>
/// <param name="Multipliers">For each constraint, as a multiplier of the Lagrangian of a minimization.</param>
/// <param name="LinkPrices">For each link, the derivative of the minimized objective on its <c>To</c> side.</param>
internal sealed record WarmStart(double[] Values, double[] Multipliers, double[] LinkPrices)
{
    /// <summary>The barrier parameter at which to resume: low enough to stay near, high enough to let bounds go.</summary>
    public const double Barrier = 1e-6;
}
