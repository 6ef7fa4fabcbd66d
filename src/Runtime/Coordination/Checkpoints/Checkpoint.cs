using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Coordination.Checkpoints;

/// <summary>A solve in progress.</summary>
/// <param name="Model">The model's name.</param>
/// <param name="Fingerprint">Its text and data.</param>
/// <param name="Method">The method that <paramref name="State"/> belongs to.</param>
/// <param name="Coordination">The links that it belongs to.</param>
/// <param name="State">Null before the first outer iteration has ended.</param>
/// <param name="Records">Every analysis paid for, also since that state.</param>
internal sealed record Checkpoint(
    string Model, Fingerprint Fingerprint, SolveMethod Method, CoordinationKind Coordination, SavedState? State, IReadOnlyList<AnalysisRecord> Records)
{
    /// <summary>Hands the paid analyses to the model, and returns the state to go on from.</summary>
    /// <exception cref="ModelException">The checkpoint belongs to another model, other data or another method.</exception>
    public SavedState? Adopt(string path, Formulation formulation, SolveMethod method)
    {
        var model = formulation.Model;
        string[] differences = [.. Fingerprint.Differences(model.Fingerprint)];
        string[] otherData = Array.FindAll(differences, part => part != Fingerprint.Origins);
        if (Model != model.Name)
            throw new ModelException(CheckpointErrors.OtherModel(path, Model, model.Name));
        if (otherData.Length > 0)
            throw new ModelException(CheckpointErrors.OtherData(path, Model, otherData));
        if (Method != method || Coordination != formulation.Partition.Kind)
            throw new ModelException(CheckpointErrors.OtherMethod(path, Method, Coordination));
        foreach (var record in Records)
            model.Analyses.Preload(record);

        // An iterate that was measured from other origins means nothing here.
        return differences.Length == 0 ? State : null;
    }
}

/// <summary>The coordinator and the subproblems at the end of an outer iteration.</summary>
/// <param name="History">The iterations so far.</param>
/// <param name="Method">What the outer loop saved.</param>
/// <param name="Blocks">Each subproblem's iterate.</param>
/// <param name="Origin">Where the attempt began, which decides its scales; empty for the model's own start.</param>
internal sealed record SavedState(Iteration[] History, double[][] Method, double[][] Blocks, double[] Origin)
{
    /// <summary>Copies the state of a running solve.</summary>
    public static SavedState Of(List<Iteration> history, double[][] method, double[]?[] blocks, double[]? origin) =>
        new([.. history], Array.ConvertAll(method, part => part.ToArray()), Array.ConvertAll(blocks, part => part?.ToArray() ?? []), origin ?? []);

    public double[]? OriginFor(Formulation formulation) => Origin.Length > 0 && Origin.Length == formulation.Model.Variables.Count ? Origin : null;

    /// <summary>Whether it has the shape of this solve's state. If not, the solve starts afresh with the analyses paid for.</summary>
    public bool Fits(double[][] method, Formulation formulation) =>
        History.Length > 0 && Blocks.Length == formulation.Blocks.Length && Method.Select(part => part.Length).SequenceEqual(method.Select(part => part.Length));
}
