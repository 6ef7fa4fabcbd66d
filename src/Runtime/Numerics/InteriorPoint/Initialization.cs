namespace AlcLang.Runtime.Numerics.InteriorPoint;

/// <summary>Completes a program's variables to a primal-dual iterate, at its barrier parameter.</summary>
internal static class Initialization
{
    /// <summary>Puts each slack at the value of its row, inside its bounds, and centres the duals.</summary>
    public static void SetSlacksAndDuals(NonlinearProgram program, double[] rows)
    {
        for (int row = 0; row < program.Rows; row++)
        {
            program.Primal[program.Variables + row] = rows[row];
            program.PushInside(program.Variables + row, program.Barrier);
        }

        Barrier.Centre(program);
    }

    /// <summary>
    /// Gives each row the multiplier that balances the duals of its slack; an equality, its estimate.
    /// </summary>
    public static void SetMultipliers(NonlinearProgram program)
    {
        for (int row = 0, index = program.Variables; row < program.Rows; row++, index++)
        {
            program.Multiplier[row] = program.IsPinned(index)
                ? program.Estimate[row]
                : program.UpperDual[index] - program.LowerDual[index];
        }
    }
}
