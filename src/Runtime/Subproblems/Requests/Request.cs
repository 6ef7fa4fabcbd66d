using AlcLang.Runtime.Files;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Subproblems.Requests;

/// <summary>
/// One thing that subproblems are asked. It brings the room for its reply, so that asking again allocates nothing. The
/// asker alone writes the request; each block reads only its own part of it, and writes only its own part of the reply.
/// </summary>
internal abstract class Request(Formulation formulation)
{
    protected Formulation Formulation => formulation;

    /// <summary>Carries what these blocks read to another process.</summary>
    public abstract void Carry(Wire wire, int[] blocks);

    /// <summary>Carries back what they wrote.</summary>
    public abstract void CarryReply(Wire wire, int[] blocks);

    protected static T[] ByPort<T>(Formulation formulation) => new T[formulation.Wiring.Ports.Length];

    protected void CarryPorts<T>(Wire wire, int[] blocks, T[] field)
        where T : unmanaged
    {
        foreach (int block in blocks)
            wire.Slice(formulation.Blocks[block].PortsOf(field));
    }
}

/// <summary>A request whose reply has this type.</summary>
internal abstract class Request<TReply>(Formulation formulation, TReply reply) : Request(formulation)
{
    public TReply Reply { get; } = reply;
}
