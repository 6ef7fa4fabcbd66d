using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>Each subproblem's optimum as a quadratic function of its targets, around the targets of one round.</summary>
internal sealed class TargetModel(Formulation formulation, int masterStateLength)
{
    private double[] matrix = [], right = [];

    /// <summary>The master problem's iterate, which begins with the targets.</summary>
    public double[] Master { get; } = new double[masterStateLength];

    /// <summary>Minus the gradient, by port.</summary>
    public double[] Multipliers { get; } = new double[formulation.Wiring.Ports.Length];

    public double[] Stiffness { get; } = new double[formulation.StiffnessCount];

    /// <summary>The multiplier that each port would have at these targets.</summary>
    public void Predict(double[] targets, double[] multipliers)
    {
        var ports = formulation.Wiring.Ports;
        foreach (var block in formulation.Blocks)
        {
            for (int row = 0, entry = block.FirstStiffness; row < block.Ports; row++)
            {
                double multiplier = Multipliers[block.FirstPort + row];
                for (int port = block.FirstPort; port < block.EndPort; port++)
                    multiplier -= Stiffness[entry++] * (targets[ports[port].Target] - Master[ports[port].Target]);
                multipliers[block.FirstPort + row] = multiplier;
            }
        }
    }

    /// <summary>
    /// Makes the model of a round's reply, restated for another softness and barrier parameter, with the present multipliers as the estimates.
    /// A subsystem's compliance and its ports' softness are springs in series, and only the softness changes.
    /// </summary>
    public void Restate(SolveReply before, ReadOnlySpan<double> oldSoftness, double[] softness, double barrierChange)
    {
        before.Multipliers.CopyTo(Multipliers, 0);
        before.Stiffness.CopyTo(Stiffness, 0);
        var ports = formulation.Wiring.Ports;
        foreach (var block in formulation.Blocks)
        {
            int size = block.Ports, width = size + 1;
            if (right.Length < size * width)
                (matrix, right) = (new double[size * size], new double[size * width]);
            var stiffness = Stiffness.AsSpan(block.FirstStiffness, size * size);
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
            if (!double.IsFinite(Vectors.Largest(right.AsSpan(0, size * width))))
                continue;
            for (int row = 0; row < size; row++)
            {
                right.AsSpan(row * width, size).CopyTo(stiffness[(row * size)..]);
                Multipliers[block.FirstPort + row] += right[row * width + size];
            }
        }
    }
}
