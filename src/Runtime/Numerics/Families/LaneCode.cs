using System.Reflection;
using System.Runtime.CompilerServices;

namespace AlcLang.Runtime.Numerics.Families;

/// <summary>Compiles the code of lanes on a spare core, so that the first round need not wait for it.</summary>
internal static class LaneCode
{
    private const BindingFlags OwnMethods = BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static bool hasBegun;

    public static void Prepare()
    {
        if (!Interlocked.Exchange(ref hasBegun, true))
            new Thread(Compile) { IsBackground = true }.Start();
    }

    private static void Compile()
    {
        Type[] types =
        [
            typeof(LanePrograms), typeof(LaneTape), typeof(LaneBarrier), typeof(LaneFunctions),
            typeof(LaneSystem), typeof(CondensedFactorization), typeof(LaneSearch), typeof(LaneSolver),
        ];
        foreach (var method in types.SelectMany(type => type.GetMethods(OwnMethods)))
        {
            if (method.MethodImplementationFlags == MethodImplAttributes.AggressiveOptimization)
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
        }
    }
}
