using AlcLang.Runtime.Numerics.Scaling;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Runtime.Coordination;

/// <summary>What the subsystems together suggest for each linked quantity.</summary>
/// <param name="Extents">Its bounds and start, and its scale if any subsystem found one.</param>
/// <param name="Largest">The largest scale that any found.</param>
internal sealed record Proposals(Extent[] Extents, double[] Largest)
{
    public static Proposals Of(Formulation formulation, Extent[] declared, SurveyReply survey)
    {
        var ports = formulation.Wiring.Ports;
        Extent[] extents = [.. declared];
        double[] starts = Array.ConvertAll(extents, extent => extent.Start);
        var tallies = new Tally[extents.Length];
        for (int port = 0; port < ports.Length; port++)
        {
            int quantity = ports[port].Quantity;
            if (quantity < 0 || ports[port].Block == formulation.Partition.Master)
                continue;

            // A subsystem shows another value than the declared start only if it computes the quantity, or had to move.
            double value = survey.Values[port];
            if (double.IsFinite(value) && value != extents[quantity].Start)
                starts[quantity] = Math.Clamp(value, extents[quantity].Lower, extents[quantity].Upper);
            if (survey.ProposedScales[port] is var scale and > 0 and < double.PositiveInfinity)
                tallies[quantity] = tallies[quantity].With(scale);
        }

        for (int quantity = 0; quantity < extents.Length; quantity++)
            extents[quantity] = extents[quantity] with { Start = starts[quantity], Scale = tallies[quantity].ScaleFor(extents[quantity]) };
        return new Proposals(extents, Array.ConvertAll(tallies, tally => tally.Largest));
    }

    private readonly record struct Tally(int Count, double Least, double Largest, double Logarithms)
    {
        public Tally With(double scale) =>
            new(Count + 1, Count == 0 ? scale : Math.Min(Least, scale), Math.Max(Largest, scale), Logarithms + Math.Log(scale));

        /// <summary>A subsystem proposes more than the start's size only where the variable hardly matters to it.</summary>
        public double ScaleFor(in Extent declared)
        {
            if (Count == 0)
                return declared.Scale;
            return declared.StartSize > 0 ? Least : Math.Exp(Logarithms / Count);
        }
    }
}
