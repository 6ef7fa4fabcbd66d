using AlcLang.Runtime.Files;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Threading;

namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>The stand-ins of one owner: a subsystem, the whole model, or the coupling functions. All real calls of a solve start here.</summary>
internal sealed class StandInSet(int subsystem)
{
    private readonly OrderedDictionary<CallSite, StandIn> standIns = [];
    private readonly Dictionary<AnalysisKernel, StandInKernel> kernels = [];
    private readonly Dictionary<StandIn, Accuracy> accuracies = [];
    private Dictionary<StandIn, double[]>? wanted;

    /// <summary>Whether the kernels give real samples, and NaN where there is none, in place of their models.</summary>
    public bool IsReal { get; private set; }

    public int Count => standIns.Count;

    public IEnumerable<StandIn> All => standIns.Values;

    /// <summary>The noise of all outputs at the centre, as it reaches the Lagrangian.</summary>
    public double LagrangianNoise => Centred.Sum(standIn => new Accuracy(standIn).LagrangianNoise);

    /// <summary>How far the stand-ins were off at the trial, as that reaches the Lagrangian.</summary>
    public double Surprise => All.Sum(standIn => standIn.SurpriseAt(standIn.Trial));

    public bool IsUnexplored => Centred.Any(standIn => standIn.IsUnexplored());

    private IEnumerable<StandIn> Centred => All.Where(standIn => standIn.Centre is not null);

    /// <summary>The kernel that a tape gets in place of one of the graph's.</summary>
    public Kernel Replace(Kernel kernel)
    {
        if (kernel is not AnalysisKernel real)
            return kernel;
        if (!standIns.TryGetValue(real.Site, out var standIn))
            standIns.Add(real.Site, standIn = new StandIn(real.Site, subsystem));
        standIn.IsRead[real.Output] = true;
        return kernels.TryGetValue(real, out var known) ? known : kernels[real] = new StandInKernel(this, standIn, real.Output);
    }

    /// <summary>Calls every tool at the design that an evaluator holds, which becomes the trial. Those that wait for no other run at once.</summary>
    public void Call(TapeEvaluator evaluator, double[] numbers)
    {
        foreach (int depth in standIns.Keys.Select(site => site.Depth).Distinct().Order())
        {
            var inputs = wanted = [];
            Really(() => evaluator.Evaluate(numbers));
            wanted = null;
            var due = All.Where(standIn => standIn.Site.Depth == depth).ToList();
            Pay([.. due.Where(inputs.ContainsKey).Select(standIn => new Action(() => standIn.Call(inputs[standIn])))]);
            foreach (var standIn in due)
                standIn.Trial = inputs.GetValueOrDefault(standIn) is { } point ? standIn.Find(point) ?? standIn.Add(point, standIn.Call(point)) : null;
        }
    }

    /// <summary>Evaluates with real samples alone.</summary>
    public void Really(Action evaluate)
    {
        IsReal = true;
        try
        {
            evaluate();
        }
        finally
        {
            IsReal = false;
            accuracies.Clear();
        }
    }

    public Sample? Look(StandIn standIn, ReadOnlySpan<double> inputs)
    {
        if (wanted is not null && double.IsFinite(Vectors.Largest(inputs)))
            wanted[standIn] = inputs.ToArray();
        return standIn.Find(inputs);
    }

    public Accuracy AccuracyOf(StandIn standIn) => accuracies.GetValueOrDefault(standIn) ?? (accuracies[standIn] = new Accuracy(standIn));

    /// <summary>Notes how much each output matters, from an evaluator that holds the adjoints of the Lagrangian.</summary>
    public void Weigh(TapeEvaluator evaluator)
    {
        foreach (var standIn in All)
            standIn.Weights = new double[standIn.IsRead.Length];
        var tape = evaluator.Tape;
        for (int slot = 0; slot < tape.Slots.Length && Count > 0; slot++)
        {
            if (tape.Slots[slot].Kind == SlotKind.Kernel && tape.Kernels[tape.Slots[slot].Subject] is StandInKernel kernel && kernel.Set == this)
                kernel.StandIn.Weights![kernel.Output] += double.IsFinite(evaluator.Adjoints[slot]) ? evaluator.Adjoints[slot] : 1;
        }
    }

    /// <summary>Pays for an improvement wherever it is worth it, and says whether any slope or its error has changed.</summary>
    public bool Improve(Improvement improvement, double negligible)
    {
        bool hasChanged = false;
        var purchases = Centred.Select(standIn => new Buyer(standIn, negligible).Plan(improvement)).OfType<Purchase>().ToList();
        while (purchases.Count > 0)
        {
            hasChanged |= purchases.Exists(purchase => purchase.ChangesSlopes);
            Pay([.. purchases.SelectMany(purchase => purchase.Calls)]);
            purchases = [.. purchases.Select(purchase => purchase.Finish()).OfType<Purchase>()];
        }

        return hasChanged;
    }

    /// <summary>Keeps some samples from the models.</summary>
    public void SetAside(Func<StandIn, Sample, bool> isUnwanted)
    {
        foreach (var standIn in All)
        {
            foreach (var sample in standIn.Samples.Where(sample => isUnwanted(standIn, sample)))
                sample.IsSetAside = true;
        }
    }

    public void Refit()
    {
        foreach (var standIn in All)
            standIn.Refit();
    }

    public void Carry(Wire wire)
    {
        foreach (var standIn in All)
            standIn.Carry(wire);
        if (wire.IsReading)
            Refit();
    }

    private void Pay(Action[] calls)
    {
        if (calls.Length == 0)
            return;
        using var team = new WorkerTeam(Math.Min(calls.Length, standIns.GetAt(0).Key.Analysis.Meter.Jobs));
        team.For(calls.Length, (call, _) => calls[call](), calls.Length);
    }
}
