using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Numerics.Families;

/// <summary>
/// The pattern of W + J' D^-1 J, which is a KKT matrix with its rows eliminated, and of its factors. At a minimum it is
/// positive definite and needs no pivoting, so all lanes take the same steps. Each is listed here, once.
/// </summary>
internal sealed class CondensedPattern
{
    // The lists, and the factors of all lanes, should stay in a core's own cache.
    private const int MostProducts = 30_000;

    private readonly Dictionary<long, int> placeOf = [];

    private CondensedPattern(ProgramStructure structure, int[] rowStarts, int[] order, EliminationTree tree)
    {
        (Structure, RowStarts, Order) = (structure, rowStarts, order);
        ColumnStarts = new int[order.Length + 1];
        List<int> variables = [.. Arrays.Indices(order.Length)];
        for (int column = 0; column < order.Length; column++)
        {
            ColumnStarts[column] = variables.Count;
            foreach (int row in tree.Below(column))
            {
                placeOf.Add(KeyOf(order[row], order[column]), variables.Count);
                variables.Add(order[row]);
            }
        }

        ColumnStarts[^1] = variables.Count;
        Variables = [.. variables];
        HessianPlaces = Array.ConvertAll(structure.ChainRule.HessianEntries, entry => PlaceOf(entry.Row, entry.Column));
        RowPlaces = PlacesOfPairs(rowStarts, structure.Pattern.Columns);
        UpdatePlaces = PlacesOfPairs(ColumnStarts, Variables);
    }

    public ProgramStructure Structure { get; }

    /// <summary>Where each row of the Jacobian starts among the entries of the KKT matrix.</summary>
    public int[] RowStarts { get; }

    /// <summary>The variables, as they are eliminated.</summary>
    public int[] Order { get; }

    /// <summary>The first places of the factors hold the diagonal, by variable. Then each column starts here.</summary>
    public int[] ColumnStarts { get; }

    /// <summary>For each place, the variable of its row.</summary>
    public int[] Variables { get; }

    /// <summary>For each entry of the Hessian.</summary>
    public int[] HessianPlaces { get; }

    /// <summary>For each entry of the Jacobian, times each of its row up to itself.</summary>
    public int[] RowPlaces { get; }

    /// <summary>The same for the entries of each column of the factors.</summary>
    public int[] UpdatePlaces { get; }

    /// <summary>Null if the programs are too large or too dense to gain from lanes.</summary>
    public static CondensedPattern? Of(ProgramStructure structure)
    {
        int size = structure.Tape.Variables;
        int[] rowStarts = RowStartsOf(structure);
        long products = 0;
        for (int row = 0; row + 1 < rowStarts.Length; row++)
            products += PairsOf(rowStarts[row + 1] - rowStarts[row]);
        if (size == 0 || size + products > MostProducts)
            return null;

        var pattern = Condense(structure, rowStarts);
        int[] order = PivotOrder.Choose(pattern, new bool[size]);
        var tree = new EliminationTree(pattern, PivotOrder.Positions(order));
        for (int column = 0; column < size; column++)
            products += PairsOf(tree.Below(column).Length);
        return products > MostProducts ? null : new CondensedPattern(structure, rowStarts, order, tree);
    }

    private static long PairsOf(long entries) => entries * (entries + 1) / 2;

    private static int[] RowStartsOf(ProgramStructure structure)
    {
        int[] slots = structure.Tape.Rows, gradientStarts = structure.ChainRule.GradientStarts, starts = new int[slots.Length + 1];
        starts[0] = structure.FirstJacobian;
        for (int row = 0; row < slots.Length; row++)
            starts[row + 1] = starts[row] + gradientStarts[slots[row] + 1] - gradientStarts[slots[row]];
        return starts;
    }

    private static SymmetricPattern Condense(ProgramStructure structure, int[] rowStarts)
    {
        int size = structure.Tape.Variables;
        List<int> rows = [.. Arrays.Indices(size)], columns = [.. rows];
        foreach (var (row, column) in structure.ChainRule.HessianEntries)
            Add(row, column);
        ForEachPair(rowStarts, structure.Pattern.Columns, Add);
        return new SymmetricPattern(size, [.. rows], [.. columns]);

        void Add(int row, int column)
        {
            rows.Add(row);
            columns.Add(column);
        }
    }

    private static void ForEachPair(int[] starts, int[] variables, Action<int, int> action)
    {
        for (int group = 0; group + 1 < starts.Length; group++)
        {
            for (int first = starts[group]; first < starts[group + 1]; first++)
            {
                for (int second = starts[group]; second <= first; second++)
                    action(variables[first], variables[second]);
            }
        }
    }

    private int[] PlacesOfPairs(int[] starts, int[] variables)
    {
        List<int> places = [];
        ForEachPair(starts, variables, (first, second) => places.Add(PlaceOf(first, second)));
        return [.. places];
    }

    private int PlaceOf(int first, int second) => first == second ? first : placeOf[KeyOf(first, second)];

    private long KeyOf(int first, int second) => (long)Math.Max(first, second) * Order.Length + Math.Min(first, second);
}
