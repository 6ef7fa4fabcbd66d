using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Verdicts;

/// <summary>
/// The size of each subsystem of a block, by which it is judged if the others dwarf it. It follows from how
/// much the subsystem's variables move the objective at the start, and from the forces on them now.
/// </summary>
internal readonly struct SubsystemSizes
{
    // A subsystem is dwarfed if the objective's unit is this many times its size. Then its own is the second multiple of that.
    private const double Dwarfing = 1e3, Allowance = 10;

    private readonly Dictionary<int, (double Swing, double Force)>? bySubsystem;

    /// <param name="model">Says whose a variable is.</param>
    /// <param name="variables">The block's, if they are of several subsystems; otherwise null.</param>
    /// <param name="measures">For each of the block's variables.</param>
    /// <param name="swings">For each, how much it moved the objective at the start.</param>
    public SubsystemSizes(BoundModel model, int[]? variables, VariableMeasure[] measures, double[] swings)
    {
        bySubsystem = variables is null ? null : [];
        (double Swing, double Force) all = default;
        for (int k = 0; k < measures.Length; k++)
        {
            var own = (swings[k], measures[k].LargestTerm * measures[k].Size);
            all = Larger(all, own);
            if (variables is not null && model.Variables[variables[k]].Subsystem is var subsystem and >= 0)
                bySubsystem![subsystem] = Larger(bySubsystem.GetValueOrDefault(subsystem), own);
        }

        OfAll = SizeOf(all);
    }

    /// <summary>Infinite without an objective, as there is then nothing to be small.</summary>
    public double OfAll { get; }

    /// <summary>The unit for a subsystem of this size, where that of the whole objective is given.</summary>
    public static double UnitFor(double size, double unit) => size > 0 && Dwarfing * size < unit ? Allowance * size : unit;

    public double Of(int subsystem) => bySubsystem is null ? OfAll : SizeOf(bySubsystem.GetValueOrDefault(subsystem));

    private static double SizeOf((double Swing, double Force) size) =>
        size.Swing > 0 && double.IsFinite(size.Force) ? Math.Max(size.Swing, size.Force) : double.PositiveInfinity;

    private static (double, double) Larger((double Swing, double Force) first, (double Swing, double Force) second) =>
        (Math.Max(first.Swing, second.Swing), Math.Max(first.Force, second.Force));
}
