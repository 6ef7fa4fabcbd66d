using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Kinks;

/// <summary>Tells whether a design lies on a kink that remains, where derivatives describe only one side.</summary>
internal sealed class Ties
{
    // A smooth slope changes ten times less over a tenth of the way. One that changes half as much has jumped.
    private const double Nearer = 0.1;
    private const double Jump = 0.5;

    // A change below this share of a slope may be rounding.
    private const double Rounding = 1e-10;

    private readonly BoundModel model;
    private readonly List<int> kinked = [];

    public Ties(BoundModel model)
    {
        this.model = model;
        var graph = model.Graph;
        var kernels = graph.Kernels.Where(HasKink).ToHashSet();
        if (kernels.Count == 0)
            return;

        bool[] isDear = graph.NodesReadingCalls(), isRead = model.NodesRead();
        for (int node = 0; node < graph.Count; node++)
        {
            if (isRead[node] && !isDear[node] && graph.KindOf(node) == NodeKind.Kernel && kernels.Contains(graph.KernelOf(node)))
                kinked.Add(node);
        }
    }

    /// <summary>Whether some slope jumps close to the middle of a line.</summary>
    /// <param name="pointAt">The point of the line at a place from -1 to 1.</param>
    public bool LieOn(Func<double, double[]> pointAt)
    {
        if (kinked.Count == 0)
            return false;
        var (far, near) = (ChangesWithin(1), ChangesWithin(Nearer));
        return near.Zip(far).Any(change => change.First > Jump * change.Second);

        double[] ChangesWithin(double reach) => [.. SlopesAt(pointAt(reach)).Zip(SlopesAt(pointAt(-reach)), Change)];
    }

    private static double Change(double slope, double other) =>
        Math.Abs(slope - other) is var change && change > Rounding * Math.Abs(slope) ? change : 0;

    private static bool HasKink(Kernel kernel) => kernel is FormulaKernel stated
        && Array.Exists(Formula.Read(stated.Formula), step => step.Operation is Operation.Abs or Operation.Min or Operation.Max or Operation.If);

    private IEnumerable<double> SlopesAt(double[] point)
    {
        var values = new GraphValues(model, point);
        return kinked.SelectMany(node =>
        {
            var kernel = model.Graph.KernelOf(node);
            double[] inputs = Array.ConvertAll(model.Graph.OperandsOf(node).ToArray(), values.Of);
            double[] slopes = new double[inputs.Length];
            kernel.Differentiate(inputs, model.Graph.NumbersOf(node), slopes, new double[kernel.HessianPattern.Length / 2]);
            return slopes;
        });
    }
}
