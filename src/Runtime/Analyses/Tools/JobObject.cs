using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>The guard on Windows: a job whose only handle is ours. When that closes, the system kills the job's processes.</summary>
[SupportedOSPlatform("windows")]
internal sealed class JobObject : IProcessGuard
{
    private const int ExtendedLimitInformation = 9;

    private readonly SafeWaitHandle job = CreateJobObjectW(attributes: 0, name: 0);

    [Flags]
    private enum Limits : uint
    {
        /// <summary>A tool that crashes ends, and does not wait behind a dialog.</summary>
        DieOnUnhandledException = 0x400,

        /// <summary>A child that asks to leave the job, as a daemon may, would otherwise not start.</summary>
        BreakawayOk = 0x800,

        KillOnJobClose = 0x2000,
    }

    /// <summary>Where the system refuses, the tool runs unguarded, and is still killed at the end of the solve.</summary>
    public void Watch(Process tool)
    {
        var limits = new ExtendedLimits { Basic = { Flags = Limits.KillOnJobClose | Limits.BreakawayOk | Limits.DieOnUnhandledException } };
        if (SetInformationJobObject(job, ExtendedLimitInformation, ref limits, Marshal.SizeOf<ExtendedLimits>()))
            AssignProcessToJobObject(job, tool.SafeHandle);
    }

    public void Dispose() => job.Dispose();

    [DllImport("kernel32.dll")]
    private static extern SafeWaitHandle CreateJobObjectW(nint attributes, nint name);

    [DllImport("kernel32.dll")]
    private static extern bool SetInformationJobObject(SafeWaitHandle job, int kind, ref ExtendedLimits limits, int size);

    [DllImport("kernel32.dll")]
    private static extern bool AssignProcessToJobObject(SafeWaitHandle job, SafeProcessHandle process);

    /// <summary>JOBOBJECT_BASIC_LIMIT_INFORMATION.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct BasicLimits
    {
        public long ProcessTime, JobTime;
        public Limits Flags;
        public nuint LeastWorkingSet, MostWorkingSet;
        public uint Processes;
        public nuint Affinity;
        public uint Priority, Scheduling;
    }

    /// <summary>JOBOBJECT_EXTENDED_LIMIT_INFORMATION.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct ExtendedLimits
    {
        public BasicLimits Basic;
        public ulong Reads, Writes, OtherOperations, BytesRead, BytesWritten, OtherBytes;
        public nuint ProcessMemory, JobMemory, PeakProcessMemory, PeakJobMemory;
    }
}
