using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;

namespace AlcLang.Cli.Printing;

/// <summary>The decomposition for people: the dependence table, copies, links, owners and stages.</summary>
internal sealed class StructureText(BoundModel model, Partition partition, bool showsAll)
{
    // Links without a master would otherwise suggest that no step of a solve is central.
    private const string CentralStep = """
        The default method, auto, still has one central step: the master problem's Newton step on all targets.
        Only the paper's methods (exact, inexact, alternating) run without a master here.
        """;

    private readonly int mostRows = showsAll ? int.MaxValue : 24;
    private readonly int mostColumns = showsAll ? int.MaxValue : 16;
    private readonly int mostNames = showsAll ? int.MaxValue : 6;

    /// <summary>The size of the problem in one line.</summary>
    public static string Summary(BoundModel model, Partition partition) =>
        $"{Format.Count(model.Subsystems.Count, "subsystem")}, {Format.Count(model.Variables.Count, "variable")}, "
        + $"{Format.Count(model.Constraints.Count(constraint => !constraint.ContinuesPrevious), "constraint")}, "
        + $"{Format.Count(partition.Links.Length, "link")} ({Words.Of(partition.Kind)})";

    /// <summary>The shared elements that coupling functions read, which are those whose owner matters.</summary>
    public static int[] OwnedVariables(Partition partition) =>
        [.. Enumerable.Range(0, partition.Owners.Length).Where(variable => partition.Dependence.ReadByCoupling[variable])];

    public void WriteTo(TextWriter writer)
    {
        writer.WriteLine($"{model.Name}: {Summary(model, partition)}\n");
        WriteTable(writer, DependenceTable.Original(model, partition));
        WriteRows(writer, "subproblems", [.. Enumerable.Range(0, partition.Subproblems.Length)], subproblem =>
        [
            Name(subproblem), Variables("locals", partition.Subproblems[subproblem].Locals), Variables("copies", partition.Subproblems[subproblem].Copies),
        ]);
        WriteRows(writer, "links", partition.Links, link => [model.NameOfVariable(link.Variable), $"{Name(link.From)} -- {Name(link.To)}"]);
        WriteRows(writer, "owners (whose copy the coupling functions read)", OwnedVariables(partition), variable => [model.NameOfVariable(variable), Name(partition.Owners[variable])]);
        WriteRows(writer, "stages (in the paper's methods, the subproblems of one stage run side by side)", [.. partition.Stages.Value.Index()], stage =>
        [
            Format.Whole(stage.Index + 1), Format.List(stage.Item, Name, mostNames),
        ]);
        if (partition.Master < 0)
            writer.WriteLine(CentralStep);

        int[] unread = [.. Enumerable.Range(0, partition.Owners.Length).Where(variable => partition.Owners[variable] < 0)];
        if (unread.Length > 0)
            writer.WriteLine($"No objective or constraint reads {Format.List(unread, model.NameOfVariable, mostNames)}.");
    }

    private void WriteTable(TextWriter writer, DependenceTable table)
    {
        int[] columns = [.. Enumerable.Range(0, Math.Min(table.Columns.Count, mostColumns))];
        var rows = new Columns();
        rows.Add([
            "", .. columns.Select(column => table.Columns[column].Name),
            table.Columns.Count > columns.Length ? $"and {Format.Whole(table.Columns.Count - columns.Length)} more" : "",
        ]);
        for (int row = 0; row < table.Rows.Count; row++)
            rows.Add([table.Rows[row], .. columns.Select(column => table[row, column] ? "#" : ".")]);
        if (columns.Length > 0)
            rows.WriteTo(writer, "dependence (# where the functions of a row read the variables of a column)", mostRows);
    }

    private void WriteRows<T>(TextWriter writer, string heading, T[] items, Func<T, string[]> cells)
    {
        var rows = new Columns();
        bool isShortened = items.Length > mostRows;
        foreach (var item in isShortened ? items[..(mostRows / 3)] : items)
            rows.Add(cells(item));
        if (isShortened)
        {
            rows.Add($"... {Format.Whole(items.Length - rows.Count - 1)} more; --all lists them");
            rows.Add(cells(items[^1]));
        }

        rows.WriteTo(writer, heading);
    }

    private string Variables(string label, int[] variables) =>
        variables.Length == 0 ? $"no {label}" : $"{label} {Format.List(variables, variable => model.Variables[variable].Name.ToString(), mostNames)}";

    private string Name(int subproblem) => partition.NameOf(model, subproblem);
}
