using AlcLang.Tests.Support;

namespace AlcLang.Tests.Examples;

public sealed class FoilTests
{
    [FactNeedingNumPy("ccx")]
    public void CalculiX_and_NumPy_reach_the_optimum_that_SciPy_finds_with_them()
    {
        string model = Alcc.Example("analyses/foil/foil.alc");

        var run = Alcc.Run("solve", model, "--allow-extern", "--tolerance", "1e-4", "--json", "--quiet").Ending(0);

        // By SLSQP with central differences, on the undecomposed problem.
        Assert.Equal(104.5304, run.Objective, 0.01);
    }
}
