using System.Diagnostics;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Cluster.Protocol;

/// <summary>Which fields of the <see cref="Exchange"/> travel for each <see cref="Request"/>. A new field needs one line here.</summary>
internal static class ExchangeFields
{
    public static void ToWorker(Wire wire, Request request, int[] blocks, Exchange exchange, Formulation formulation)
    {
        exchange.Settings = wire.Value(exchange.Settings);
        if (request == Request.Report)
            exchange.Point = wire.Array(exchange.Point)!;
        foreach (int index in blocks)
        {
            var block = formulation.Blocks[index];

            // The reply goes both ways, so that its totals run on wherever the subproblem is.
            Carry(wire, ref exchange.Replies[index]);

            // A subproblem that has just moved prepares itself from these, whatever it is asked first.
            ByPort(wire, block, exchange.Scales, exchange.Targets, exchange.Estimates, exchange.Softness);
            wire.Slice(exchange.Frozen.AsSpan(block.FirstFrozen, block.Slice?.FrozenCount ?? 0));
            if (request == Request.Measure)
                ByPort(wire, block, exchange.Agreed, exchange.Prices, exchange.PriceSizes);
            if (request == Request.Restore)
                exchange.States[index] = wire.Array(exchange.States[index]);
        }
    }

    public static void ToClient(Wire wire, Request request, int[] blocks, Exchange exchange, Formulation formulation)
    {
        foreach (int index in blocks)
        {
            var block = formulation.Blocks[index];
            Carry(wire, ref exchange.Replies[index]);
            switch (request)
            {
                case Request.Survey:
                    ByPort(wire, block, exchange.Values, exchange.Scales);
                    break;
                case Request.Solve:
                    ByPort(wire, block, exchange.Values, exchange.Multipliers, exchange.Drift);
                    wire.Slice(exchange.Stiffness.AsSpan(block.FirstStiffness, formulation.Kind == FormulationKind.Targets ? block.Ports * block.Ports : 0));
                    break;
                case Request.Measure:
                    exchange.Measurements[index] = Carry(wire, exchange.Measurements[index]);
                    break;
                case Request.Report:
                    foreach (int let in formulation.ExpressionsOf(index))
                        wire.Slice(exchange.Expressions.AsSpan(let, 1));
                    break;
                case Request.Save:
                    exchange.States[index] = wire.Array(exchange.States[index]);
                    break;
            }
        }
    }

    private static void ByPort(Wire wire, Block block, params ReadOnlySpan<double[]> fields)
    {
        foreach (double[] field in fields)
            wire.Slice(field.AsSpan(block.FirstPort, block.Ports));
    }

    private static void Carry(Wire wire, ref Reply reply)
    {
        (reply.Outcome, reply.Objective, reply.Value) = (wire.Value(reply.Outcome), wire.Value(reply.Objective), wire.Value(reply.Value));
        (reply.Share, reply.Influence, reply.Failure) = (wire.Value(reply.Share), wire.Value(reply.Influence), wire.Text(reply.Failure));
        (reply.Solves, reply.Evaluations, reply.HasUnknownScales) = (wire.Value(reply.Solves), wire.Value(reply.Evaluations), wire.Value(reply.HasUnknownScales));

        // In seconds, since the length of a tick differs between systems.
        reply.Ticks = (long)Math.Round(wire.Value((double)reply.Ticks / Stopwatch.Frequency) * Stopwatch.Frequency);
    }

    private static Measurement Carry(Wire wire, Measurement? found) =>
        new(wire.Value(found?.Objective ?? 0), wire.Value(found?.Swing ?? 0), wire.Array(found?.Variables)!, wire.Array(found?.Constraints)!, wire.Array(found?.Ports)!);
}
