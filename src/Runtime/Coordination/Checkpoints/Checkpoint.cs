using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Coordination.Checkpoints;

/// <summary>A solve in progress.</summary>
/// <param name="Model">The model's name.</param>
/// <param name="Fingerprint">Its text and data.</param>
/// <param name="Method">The method that <paramref name="State"/> belongs to.</param>
/// <param name="Coordination">The links that it belongs to.</param>
/// <param name="State">Null before the first outer iteration has ended, unless the attempt has a fresh start.</param>
/// <param name="Records">Every analysis paid for, also since that state.</param>
internal sealed record Checkpoint(
    string Model, Fingerprint Fingerprint, SolveMethod Method, CoordinationKind Coordination, SavedState? State, IReadOnlyList<AnalysisRecord> Records)
{
    /// <summary>That of a solve that has done nothing yet.</summary>
    public static Checkpoint Empty(BoundModel model, SolveMethod method, CoordinationKind coordination) =>
        new(model.Name, model.Fingerprint, method, coordination, State: null, Records: []);

    /// <summary>Hands the paid analyses to the solve that <paramref name="wanted"/> stands for, and returns the state to go on from.</summary>
    /// <exception cref="ModelException">The checkpoint belongs to another model, other data or another method.</exception>
    public SavedState? Adopt(string path, Checkpoint wanted, AnalysisSet analyses)
    {
        string[] differences = [.. Fingerprint.Differences(wanted.Fingerprint)];
        string[] otherData = Array.FindAll(differences, part => part != Fingerprint.Origins);
        if (Model != wanted.Model)
            throw new ModelException(CheckpointErrors.OtherModel(path, Model, wanted.Model));
        if (otherData.Length > 0)
            throw new ModelException(CheckpointErrors.OtherData(path, Model, otherData));
        if (Method != wanted.Method || Coordination != wanted.Coordination)
            throw new ModelException(CheckpointErrors.OtherMethod(path, Method, Coordination));
        foreach (var record in Records)
            analyses.Preload(record);

        // An iterate that was measured from other origins means nothing here.
        return differences.Length == 0 ? State : null;
    }
}

/// <summary>The coordinator and the subproblems at the end of an outer iteration.</summary>
/// <param name="History">The iterations so far.</param>
/// <param name="Method">What the outer loop saved.</param>
/// <param name="Blocks">Each subproblem's iterate.</param>
/// <param name="FreshStart">Where the attempt began, which decides its scales; empty for the model's own start.</param>
internal sealed record SavedState(Iteration[] History, double[][] Method, double[][] Blocks, double[] FreshStart)
{
    /// <summary>With tools, this takes the place of the method and the blocks: each region, and last the course of their loop.</summary>
    public byte[][] Regions { get; init; } = [];

    /// <summary>In a study, each solve that has ended. The method's part then holds the warm start of the study, if it has one.</summary>
    public byte[][] Findings { get; init; } = [];

    /// <summary>A solve that has only begun, or null if it has begun at the model's own start.</summary>
    public static SavedState? AtFreshStart(Formulation formulation) =>
        formulation.FreshStart is { } freshStart ? new SavedState([], [], [], freshStart) : null;

    /// <summary>Copies the state of a running method and its subproblems.</summary>
    public static SavedState Of(Iteration[] history, ICoordinationMethod method, Rounds rounds)
    {
        var request = new SaveRequest(rounds.Formulation);
        rounds.Ask(request, rounds.Formulation.HostedBlocks);
        double[][] parts = Array.ConvertAll(method.Save(), part => part.ToArray());
        return new SavedState(history, parts, Array.ConvertAll(request.Reply, iterate => iterate ?? []), rounds.Formulation.FreshStart ?? []);
    }

    public double[]? FreshStartFor(Formulation formulation) => FreshStart.Length > 0 && FreshStart.Length == formulation.Model.Variables.Count ? FreshStart : null;

    /// <summary>Puts a method and its subproblems in this state. If their shape differs it returns false, and they start afresh.</summary>
    public bool Restore(ICoordinationMethod method, Rounds rounds)
    {
        var formulation = rounds.Formulation;
        bool hasShape = Method.Select(part => part.Length).SequenceEqual(method.Save().Select(part => part.Length));
        if (History.Length == 0 || Blocks.Length != formulation.Blocks.Length || !hasShape)
            return false;
        var request = new RestoreRequest(formulation);
        Blocks.CopyTo(request.Iterates, 0);
        rounds.Ask(request, formulation.HostedBlocks);
        method.Restore(Method);
        return true;
    }
}
