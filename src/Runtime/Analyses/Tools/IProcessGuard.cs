using System.Diagnostics;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>Kills a tool and what it has started when this is disposed, or when we end, however we end.</summary>
internal interface IProcessGuard : IDisposable
{
    void Watch(Process tool);
}
