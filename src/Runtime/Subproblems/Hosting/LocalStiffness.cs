using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Subproblems.Hosting;

/// <summary>Writes one subproblem's sensitivities into a reply, in the dense or the implicit form.</summary>
internal readonly struct LocalStiffness(Formulation formulation, int index, NonlinearProgram program, SolveReply reply)
{
    private readonly Block block = formulation.Blocks[index];

    private double[] Entries =>
        reply.WideStiffness[Array.BinarySearch(formulation.WideBlocks, index)] ??= new double[program.Structure.Pattern.Rows.Length];

    /// <summary>From the matrix that a solver has just factored.</summary>
    public void Write(InteriorPointSolver solver)
    {
        if (block.IsWide)
            solver.Functions.Matrix.CopyTo(Entries, 0);
        else
            solver.System.Stiffness(block.Ports, block.StiffnessOf(reply.Stiffness));
        solver.System.Drift(block.PortsOf(reply.Drift));
    }

    /// <summary>For a subproblem that does not move at all, so that only the softness of its ports gives way.</summary>
    public void WritePinned()
    {
        block.PortsOf(reply.Drift).Clear();
        if (block.IsWide)
        {
            WritePinned(Entries);
            return;
        }

        var stiffness = block.StiffnessOf(reply.Stiffness);
        stiffness.Clear();
        for (int row = 0; row < block.Ports; row++)
            stiffness[row * block.Ports + row] = 1 / program.Softness[row];
    }

    public void Scale(double factor)
    {
        if (block.IsWide)
            Vectors.Scale(Entries, 1 / factor);
        else
            Vectors.Scale(block.StiffnessOf(reply.Stiffness), factor);
    }

    private void WritePinned(double[] entries)
    {
        Array.Clear(entries);
        entries.AsSpan(0, program.Variables).Fill(1);
        for (int row = 0; row < program.Rows; row++)
            entries[program.Variables + row] = row < block.Ports ? -program.Softness[row] : -1;
    }
}
