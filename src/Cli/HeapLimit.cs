namespace AlcLang.Cli;

/// <summary>Without a limit on the heap, Linux ends a process that outgrows the machine, and nothing says why.</summary>
internal static class HeapLimit
{
    // The rest is for the system, and for what the process holds outside its heap.
    private const double ShareOfMemory = 0.85;

    private const string Setting = "GCHeapHardLimit";

    /// <summary>Limits the heap, unless the user or a container has.</summary>
    public static void Set()
    {
        if (GC.GetConfigurationVariables().GetValueOrDefault(Setting) is long and > 0)
            return;
        AppContext.SetData(Setting, (ulong)(ShareOfMemory * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes));
        GC.RefreshMemoryLimit();
    }
}
