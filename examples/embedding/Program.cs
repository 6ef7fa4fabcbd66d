// In the root of the repository:  dotnet pack
// and then here:                  dotnet run
using AlcLang;

// The build made the class Hangers of hangers.alc. Its params are properties.
var model = new Hangers();
var result = model.Solve();
if (result.Status != SolveStatus.Optimal)
{
    Console.Error.WriteLine(result.Message);
    return 1;
}

Console.WriteLine($"mass {result.Objective:F3} kg; a further kilonewton costs {1000 * result.Carried.Multiplier:F3} kg");
for (int k = 1; k <= model.N; k++)
    Console.WriteLine($"rod {k}: {1000 * result.Rod[k].D:F2} mm for {result.Force[k]:F0} N");

// A sweep, in which each solve starts from the last.
foreach (double load in new[] { 35000, 40000, 45000 })
{
    model.Load = load;
    result = model.Solve(new SolveOptions { Start = result });
    Console.WriteLine($"load {load}: {result.Status}, mass {result.Objective:F3} kg in {result.Counts.Rounds} rounds");
}

return 0;
