using AlcLang.Runtime.Model;
using static System.FormattableString;

namespace AlcLang.Runtime.Decomposition;

/// <summary>
/// A functional dependence table: which functions (rows) read which variables (columns). A large family or array is
/// folded into one row or column, which is marked wherever any of its members would be.
/// </summary>
internal sealed class DependenceTable
{
    /// <summary>Families and arrays of more members than this are folded.</summary>
    public const int MostMembers = 6;

    private const string CouplingName = "coupling";

    private readonly HashSet<(int Row, int Column)> marks = [];
    private readonly List<string> rows = [];
    private readonly List<DependenceColumn> columns = [];

    private DependenceTable()
    {
    }

    public IReadOnlyList<string> Rows => rows;

    public IReadOnlyList<DependenceColumn> Columns => columns;

    public bool this[int row, int column] => marks.Contains((row, column));

    /// <summary>Figure 1: the shared variables and each subsystem's locals, against the coupling functions and each subsystem's own.</summary>
    public static DependenceTable Original(BoundModel model, Partition partition)
    {
        var dependence = partition.Dependence;
        int[] shared = [.. Enumerable.Range(0, model.Variables.Count).Where(variable => model.Variables[variable].Subsystem == BoundModel.NoSubsystem)];
        var (arrays, arrayOf) = Fold([.. shared.Select(variable => model.Variables[variable].Name)]);
        var (families, familyOf) = Fold([.. model.Subsystems.Select(subsystem => subsystem.Name)]);

        var table = new DependenceTable();
        table.columns.AddRange(arrays.Select(name => new DependenceColumn(name, IsShared: true)));
        int firstRow = table.AddSubsystems(dependence, families, familyOf);
        for (int i = 0; i < shared.Length; i++)
        {
            if (dependence.ReadByCoupling[shared[i]])
                table.marks.Add((0, arrayOf[i]));
            foreach (int reader in dependence.Readers[shared[i]])
                table.marks.Add((firstRow + familyOf[reader], arrayOf[i]));
        }

        return table;
    }

    /// <summary>
    /// Figures 2 and 3: each subproblem's variables, copies included, against the functions and then the links. The
    /// coupling row and the links are what the penalties relax.
    /// </summary>
    public static DependenceTable Decomposed(BoundModel model, Partition partition)
    {
        var (families, familyOf) = Fold([.. model.Subsystems.Select(subsystem => subsystem.Name)]);
        var table = new DependenceTable();
        if (partition.Master >= 0)
            table.columns.Add(new DependenceColumn(Partition.MasterName, IsShared: true));
        int firstColumn = table.columns.Count;
        table.AddSubsystems(partition.Dependence, families, familyOf);

        for (int variable = 0; variable < partition.Owners.Length; variable++)
        {
            if (partition.Dependence.ReadByCoupling[variable])
                table.marks.Add((0, ColumnOf(partition.Owners[variable])));
        }

        foreach (var (from, to) in partition.Links.Select(link => (ColumnOf(link.From), ColumnOf(link.To))).Distinct())
        {
            table.marks.UnionWith([(table.rows.Count, from), (table.rows.Count, to)]);
            table.rows.Add($"{table.columns[from].Name} -- {table.columns[to].Name}");
        }

        return table;

        int ColumnOf(int subproblem) => subproblem == partition.Master ? 0 : firstColumn + familyOf[subproblem];
    }

    /// <summary>The labels of a list of elements, and the label of each. A folded one reads <c>Beam[*] (40)</c>.</summary>
    public static (List<string> Labels, int[] LabelOf) Fold(IReadOnlyList<ElementName> elements)
    {
        var sizes = elements.CountBy(element => element.Declaration).ToDictionary();
        var folded = new Dictionary<Declaration, int>();
        var labels = new List<string>();
        var labelOf = new int[elements.Count];
        for (int i = 0; i < elements.Count; i++)
        {
            var declaration = elements[i].Declaration;
            if (folded.TryGetValue(declaration, out labelOf[i]))
                continue;
            labelOf[i] = labels.Count;
            bool folds = sizes[declaration] > MostMembers;
            labels.Add(folds ? Invariant($"{declaration.Name}[*] ({sizes[declaration]})") : elements[i].ToString());
            if (folds)
                folded.Add(declaration, labelOf[i]);
        }

        return (labels, labelOf);
    }

    // Adds the coupling row, then a row and a column for each subsystem. Returns the row of the first.
    private int AddSubsystems(Dependence dependence, List<string> families, int[] familyOf)
    {
        if (dependence.HasCoupling)
            rows.Add(CouplingName);
        int firstRow = rows.Count, firstColumn = columns.Count;
        rows.AddRange(families);
        columns.AddRange(families.Select(name => new DependenceColumn(name, IsShared: false)));
        for (int subsystem = 0; subsystem < familyOf.Length; subsystem++)
        {
            marks.Add((firstRow + familyOf[subsystem], firstColumn + familyOf[subsystem]));
            if (dependence.FeedsCoupling[subsystem])
                marks.Add((0, firstColumn + familyOf[subsystem]));
        }

        return firstRow;
    }
}

/// <summary>A column of a dependence table: shared variables, or else the variables of the subsystem that it names.</summary>
internal readonly record struct DependenceColumn(string Name, bool IsShared);
