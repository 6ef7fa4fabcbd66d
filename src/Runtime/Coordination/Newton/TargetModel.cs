using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>Each subproblem's optimum as a quadratic function of its targets, around the targets of one round.</summary>
internal sealed class TargetModel(CoordinationContext context, int masterStateLength)
{
    // Fewer entries of stiffness are restated sooner than a thread wakes.
    private const int EntriesWorthSharing = 4000;

    // The work space of a block with up to about 20 ports, of which there may be a million.
    private const int MostOnStack = 1024;

    private readonly Formulation formulation = context.Formulation;
    private readonly Port[] ports = context.Formulation.Wiring.Ports;
    private readonly double[]?[] workSpaces = Array.ConvertAll(context.Formulation.Blocks, NewWorkSpace);
    private Action<int, int>? restateBlock;
    private (SolveReply Before, double[] OldSoftness, double[] Softness, double BarrierChange) current;

    /// <summary>The master problem's iterate, which begins with the targets.</summary>
    public double[] Master { get; } = new double[masterStateLength];

    /// <summary>Minus the gradient, by port.</summary>
    public double[] Multipliers { get; } = new double[context.Formulation.Wiring.Ports.Length];

    public double[] Stiffness { get; } = new double[context.Formulation.StiffnessCount];

    /// <summary>That of each wide block.</summary>
    public ImplicitMatrix[] WideStiffness { get; } = Array.ConvertAll(context.Scales.Survey.WideShapes, shape => new ImplicitMatrix(shape));

    /// <summary>The multiplier that each port would have at these targets.</summary>
    public void Predict(double[] targets, double[] multipliers)
    {
        int wide = 0;
        foreach (var block in formulation.Blocks)
        {
            if (block.IsWide)
                Predict(block, WideStiffness[wide++], targets, multipliers);
            else
                Predict(block, targets, multipliers);
        }
    }

    /// <summary>
    /// Makes the model of a round's reply, restated for another softness and barrier parameter, with the present multipliers as the estimates.
    /// A subsystem's compliance and its ports' softness are springs in series, and only the softness changes.
    /// </summary>
    public void Restate(SolveReply before, double[] oldSoftness, double[] softness, double barrierChange)
    {
        before.Multipliers.CopyTo(Multipliers, 0);
        before.Stiffness.CopyTo(Stiffness, 0);
        current = (before, oldSoftness, softness, barrierChange);
        if (Stiffness.Length >= EntriesWorthSharing || WideStiffness.Length > 1)
        {
            context.Rounds.ShareOut(formulation.Blocks.Length, restateBlock ??= (block, _) => Restate(block));
            return;
        }

        for (int block = 0; block < formulation.Blocks.Length; block++)
            Restate(block);
    }

    private static int WorkLength(Block block) => 2 * block.StiffnessCount + block.Ports;

    private static double[]? NewWorkSpace(Block block) => !block.IsWide && WorkLength(block) > MostOnStack ? new double[WorkLength(block)] : null;

    private void Restate(int index)
    {
        var block = formulation.Blocks[index];
        if (block.IsWide)
        {
            RestateWide(Array.BinarySearch(formulation.WideBlocks, index));
            return;
        }

        var work = workSpaces[index] ?? stackalloc double[WorkLength(block)];
        Restate(block, work[..block.StiffnessCount], work[block.StiffnessCount..]);
    }

    private void Predict(Block block, double[] targets, double[] multipliers)
    {
        for (int row = 0, entry = block.FirstStiffness; row < block.Ports; row++)
        {
            double multiplier = Multipliers[block.FirstPort + row];
            for (int port = block.FirstPort; port < block.EndPort; port++)
                multiplier -= Stiffness[entry++] * (targets[ports[port].Target] - Master[ports[port].Target]);
            multipliers[block.FirstPort + row] = multiplier;
        }
    }

    private void Predict(Block block, ImplicitMatrix stiffness, double[] targets, double[] multipliers)
    {
        for (int row = 0, port = block.FirstPort; row < block.Ports; row++, port++)
            stiffness.Vector[row] = targets[ports[port].Target] - Master[ports[port].Target];
        stiffness.Multiply();
        for (int row = 0, port = block.FirstPort; row < block.Ports; row++, port++)
            multipliers[port] = Multipliers[port] - stiffness.Vector[row];
    }

    private void Restate(Block block, Span<double> matrix, Span<double> right)
    {
        var (before, oldSoftness, softness, barrierChange) = current;
        int size = block.Ports, width = size + 1;
        var stiffness = block.StiffnessOf(Stiffness);
        for (int row = 0; row < size; row++)
        {
            double change = before.Drift[block.FirstPort + row] * barrierChange;
            for (int column = 0, port = block.FirstPort; column < size; column++, port++)
            {
                double entry = right[row * width + column] = stiffness[row * size + column];
                matrix[row * size + column] = entry * (softness[port] - oldSoftness[port]) + (row == column ? 1 : 0);
                change += entry * (before.Values[port] - Master[ports[port].Target]);
            }

            right[row * width + size] = change;
        }

        GaussianElimination.Solve(size, matrix, width, right);
        if (!double.IsFinite(Vectors.Largest(right[..(size * width)])))
            return;
        for (int row = 0; row < size; row++)
        {
            right.Slice(row * width, size).CopyTo(stiffness[(row * size)..]);
            Multipliers[block.FirstPort + row] += right[row * width + size];
        }
    }

    /// <summary>The softness lies on the diagonal. With S the new stiffness, a drift d becomes d - S (change of softness) d.</summary>
    private void RestateWide(int wide)
    {
        var (before, oldSoftness, softness, barrierChange) = current;
        var (block, stiffness) = (formulation.Blocks[formulation.WideBlocks[wide]], WideStiffness[wide]);
        before.WideStiffness[wide]!.CopyTo(stiffness.Entries, 0);
        for (int row = 0, port = block.FirstPort; row < block.Ports; row++, port++)
        {
            double drift = before.Drift[port] * barrierChange;
            stiffness.Entries[stiffness.Shape.FirstPort + row] = -softness[port];
            stiffness.Vector[row] = before.Values[port] - Master[ports[port].Target] - (softness[port] - oldSoftness[port]) * drift;
            Multipliers[port] += drift;
        }

        if (!stiffness.Factor())
            return;
        stiffness.Multiply();
        Vectors.AddScaled(block.PortsOf(Multipliers), 1, stiffness.Vector);
    }
}
