using AlcLang.Runtime.Analyses.StandIns;
using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.StandIns;

/// <summary>The regions of all subsystems and that of the coupling functions, as one. Each call here is a round.</summary>
internal sealed class Regions
{
    private readonly Rounds rounds;
    private readonly Formulation formulation;
    private readonly TrialRequest trial;
    private readonly RegionTape tape;

    // Right after a move, one that stays would change nothing.
    private (int Round, double Radius) lastMove;

    public Regions(Rounds rounds)
    {
        (this.rounds, formulation) = (rounds, rounds.Formulation);
        trial = new TrialRequest(formulation);
        var (functions, numbers) = formulation.NewCouplingTape();
        tape = new RegionTape(new TapeEvaluator(functions), numbers, functions.Objective, Ports: 0);
        Coupling = new Region(
            formulation,
            [.. formulation.Wiring.Quantities.Select(quantity => quantity.Variable)],
            [.. Enumerable.Range(0, formulation.Coupling.Rows.Count).Select(formulation.ExtentOfCouplingRow)],
            formulation.Coupling.StandIns);
    }

    /// <summary>Its variables are the linked quantities.</summary>
    public Region Coupling { get; }

    /// <summary>The verdict if the last trial, or the last differences, could not be helped; null if they had values.</summary>
    public Verdict? Failure { get; private set; }

    /// <summary>A sentence on the tool whose noise counts most.</summary>
    public string? NoiseReport { get; private set; }

    /// <summary>Whether, at the last improvement, nothing was known of the curvature along some input.</summary>
    public bool IsUnexplored { get; private set; }

    /// <summary>The centre, with the multipliers of the last solution.</summary>
    public Agreement AgreementAt(double objective) => new(Coupling.Centre, Coupling.Multipliers, objective);

    public Measurement MeasureCouplingCentre() => Coupling.MeasureCentre(tape, []);

    public TrialMerit TryStart(int attempt)
    {
        Coupling.TryStart(attempt);
        return Try(new TrialSettings(TrialKind.Start, attempt));
    }

    public TrialMerit TryProbe()
    {
        Coupling.TryProbe();
        return Try(new TrialSettings(TrialKind.Probe));
    }

    /// <summary>What the stand-ins say of a solution of their problem. No call is made.</summary>
    public TrialMerit Predict(Agreement agreement, double negligibleForce, double objectiveScale)
    {
        Coupling.TrySolution(quantity => agreement.Values[quantity], row => agreement.Multipliers[row]);
        for (int port = 0; port < trial.Agreed.Length; port++)
        {
            bool isCopy = formulation.Wiring.QuantityAt(port) is { IsLinked: true };
            trial.Agreed[port] = isCopy ? Coupling.Trial[formulation.Wiring.Ports[port].Quantity] : double.NaN;
        }

        return Try(new TrialSettings(TrialKind.Solution, NegligibleForce: negligibleForce, ObjectiveScale: objectiveScale));
    }

    /// <summary>What the tools say of that solution.</summary>
    public TrialMerit Confirm() => Try(new TrialSettings(TrialKind.Real));

    public void Make(Move move)
    {
        if (move is { Destination: Destination.Centre, IsBest: false } && lastMove == (rounds.Count, move.Radius) && rounds.Allow())
            return;
        Coupling.Make(move);
        bool areOnSlices = formulation.Kind == FormulationKind.Sweeps && Coupling.StandIns.Count > 0;
        rounds.Begin();
        var request = new MoveRequest(formulation) { Move = move, CouplingStandIns = areOnSlices ? Wire.Write(Coupling.StandIns.Carry) : null };
        rounds.Ask(request, formulation.HostedBlocks);
        NoteMove(move.Radius);
    }

    /// <summary>Says that the regions are as a move with this radius has left them.</summary>
    public void NoteMove(double radius) => lastMove = (rounds.Count, radius);

    /// <summary>Says whether any slope or its error has changed.</summary>
    public bool Improve(Improvement improvement, double negligible)
    {
        var reply = rounds.AskAll(new ImproveRequest(formulation) { Improvement = improvement, Negligible = negligible });
        ToolState[] states = [.. reply.Blocks, Coupling.Improve(improvement, negligible)];
        NoiseReport = states.Where(state => state.NoiseReport is not null).OrderByDescending(state => state.Noise).FirstOrDefault().NoiseReport;
        IsUnexplored = Array.Exists(states, state => state.IsUnexplored);
        Failure = FirstFailure(Array.ConvertAll(states, state => state.Failure));
        return Array.Exists(states, state => state.HasChanged);
    }

    /// <summary>The blocks' regions, and last that of the coupling functions.</summary>
    public byte[][] Save()
    {
        var request = new SaveRegionRequest(formulation);
        rounds.Ask(request, formulation.HostedBlocks);
        return [.. formulation.HostedBlocks.Select(block => request.Reply[block]!), Wire.Write(Coupling.Carry)];
    }

    public void Restore(byte[][] saved)
    {
        var request = new RestoreRegionRequest(formulation);
        saved.AsSpan(0, formulation.HostedBlocks.Length).CopyTo(request.Regions!);
        rounds.Ask(request, formulation.HostedBlocks);
        Wire.Read(saved[formulation.HostedBlocks.Length], Coupling.Carry);
    }

    private TrialMerit Try(TrialSettings settings)
    {
        trial.Settings = settings;
        var reply = rounds.AskAll(trial);
        var merit = formulation.HostedBlocks.Aggregate(default(TrialMerit), (all, block) => all.With(reply.Blocks[block]));
        Failure = FirstFailure(reply.Failures);
        if (Failure is not null)
            return merit;

        var ports = formulation.Wiring.Ports;
        for (int port = 0; port < ports.Length; port++)
        {
            if (ports[port].Quantity >= 0 && formulation.IsHosted(ports[port].Block))
                Coupling.Trial[ports[port].Quantity] = reply.Values[port];
        }

        var own = Coupling.Evaluate(settings, tape).Merit;
        if (!own.IsDefined)
            Failure = Verdict.OnSubproblem(-1, SolverOutcome.Undefined, UndefinedPoint.Describe(tape.Evaluator, formulation.Model.Source, formulation.NameOfQuantity, formulation.OffsetOfQuantity));
        return merit.With(own);
    }

    private Verdict? FirstFailure(string?[] failures) => Array.FindIndex(failures, failure => failure is not null) is var block and >= 0
        ? Verdict.OnSubproblem(formulation.IsHosted(block) ? block : -1, SolverOutcome.Undefined, failures[block])
        : null;
}
