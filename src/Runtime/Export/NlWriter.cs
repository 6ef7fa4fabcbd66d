using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Export;

/// <summary>Writes the undecomposed problem in AMPL's text .nl format, with the names of its rows and columns.</summary>
internal sealed class NlWriter
{
    private readonly BoundModel model;
    private readonly ExportGraph export;
    private readonly DefinedVariables definitions;
    private readonly NlExpressions file;
    private readonly int[] numbers;

    // The format wants what is nonlinear first: among variables, among rows and among defined variables.
    private readonly int[] columns;
    private readonly int[] rows;
    private readonly int[] defined;
    private readonly (int Column, double Coefficient)[][] jacobian;
    private readonly (int Column, double Coefficient)[] gradient;

    private NlWriter(BoundModel model, TextWriter nl)
    {
        (this.model, export, numbers) = (model, new ExportGraph(model), new int[model.Graph.Count]);
        definitions = new DefinedVariables(model, export);
        file = new NlExpressions(model, export, definitions, numbers, nl);
        columns = [.. Enumerable.Range(0, model.Variables.Count).OrderBy(variable => GroupOf(model.Variables[variable]))];
        rows = [.. Enumerable.Range(0, model.Constraints.Count).OrderBy(row => export.Rows[row].Nonlinear.Length == 0)];
        defined = [.. Enumerable.Range(0, model.Graph.Count).Where(definitions.Contains).OrderBy(export.UsersOf)];
        foreach (var (number, node) in columns.Select(variable => model.Variables[variable].Node).Concat(defined).Index())
            numbers[node] = number;
        jacobian = Array.ConvertAll(rows, row => EntriesOf(export.Rows[row]));
        gradient = EntriesOf(export.Objective);
    }

    /// <summary>The order of variables within each group of <see cref="Users"/>. Only linear ones count as binary.</summary>
    private enum Kind
    {
        Continuous,
        Binary,
        Integer,
    }

    /// <returns>The warnings.</returns>
    /// <exception cref="ModelException">The model uses something that the format lacks. Nothing has been written then.</exception>
    public static Diagnostic[] Write(BoundModel model, TextWriter nl, TextWriter row, TextWriter col)
    {
        model = Selectors.InPlaceOfCatalogues(model);
        var writer = new NlWriter(model, nl);
        string[] rowNames = [.. writer.rows.Select(index => model.NameOfConstraint(index) + (model.Constraints[index].ContinuesPrevious ? "#upper" : "")), "objective"];
        string[] columnNames = Array.ConvertAll(writer.columns, model.NameOfVariable);
        writer.WriteHeader(Longest(rowNames), Longest(columnNames));
        writer.WriteFunctions();
        writer.WriteBounds();
        writer.WriteLinearParts();
        Array.ForEach(rowNames, name => row.Write(name + "\n"));
        Array.ForEach(columnNames, name => col.Write(name + "\n"));
        return writer.definitions.Warning is { } warning ? [warning] : [];

        static int Longest(string[] names) => names.Select(System.Text.Encoding.UTF8.GetByteCount).DefaultIfEmpty().Max();
    }

    private (Users Users, Kind Kind) GroupOf(Variable variable) => (export.UsersOf(variable.Node), variable) switch
    {
        (var users, { Choices: null }) => (users, Kind.Continuous),
        (Users.None, { Lower: 0, Upper: 1 }) => (Users.None, Kind.Binary),
        (var users, _) => (users, Kind.Integer),
    };

    private string DiscreteCounts()
    {
        var counts = model.Variables.CountBy(GroupOf).ToDictionary();
        Users[] order = [Users.None, Users.Both, Users.Constraints, Users.Objective];
        var groups = order.Select(users => (users, Kind.Integer)).Prepend((Users.None, Kind.Binary));
        return string.Join(' ', groups.Select(group => counts.GetValueOrDefault(group)));
    }

    private (int Column, double Coefficient)[] EntriesOf(FlatSum sum) =>
        [.. export.EntriesOf(sum).Select(entry => (numbers[model.Variables[entry.Variable].Node], entry.Coefficient)).Order()];

    private void WriteHeader(int longestRowName, int longestColumnName)
    {
        var variables = model.Variables.Select(variable => variable.Node).CountBy(export.UsersOf).ToDictionary();
        var shared = defined.CountBy(export.UsersOf).ToDictionary();
        int both = variables.GetValueOrDefault(Users.Both), inRows = both + variables.GetValueOrDefault(Users.Constraints);

        // Each count is the length of a leading run of variables, so the objective's includes those of the rows before it.
        int inObjective = variables.TryGetValue(Users.Objective, out int own) ? inRows + own : both;
        int equalities = model.Constraints.Count(row => row.Lower == row.Upper);
        int ranges = model.Constraints.Count(row => double.IsFinite(row.Lower) && double.IsFinite(row.Upper)) - equalities;
        file.Line($"g3 1 1 0\t# written by AlcLang");
        file.Line($" {columns.Length} {rows.Length} 1 {ranges} {equalities}\t# variables, constraints, objectives, ranges, equalities");
        file.Line($" {export.Rows.Count(row => row.Nonlinear.Length > 0)} {Math.Sign(export.Objective.Nonlinear.Length)}\t# nonlinear constraints, objectives");
        file.Line($" 0 0\t# network constraints");
        file.Line($" {inRows} {inObjective} {both}\t# variables that are nonlinear in constraints, in the objective, in both");
        file.Line($" 0 0 0 1\t# network variables, functions, arithmetic, flags");
        file.Line($" {DiscreteCounts()}\t# discrete variables");
        file.Line($" {jacobian.Sum(row => row.Length)} {gradient.Length}\t# entries of the Jacobian, of the gradient");
        file.Line($" {longestRowName} {longestColumnName}\t# longest names of rows, of columns");
        file.Line($" {shared.GetValueOrDefault(Users.Both)} {shared.GetValueOrDefault(Users.Constraints)} {shared.GetValueOrDefault(Users.Objective)} 0 0\t# defined variables");
    }

    private void WriteFunctions()
    {
        foreach (int node in defined)
        {
            file.Line($"V{numbers[node]} 0 0");
            file.WriteDefinition(node);
        }

        foreach (var (position, row) in rows.Index())
        {
            file.Line($"C{position}");
            file.WriteNonlinear(export.Rows[row], constant: 0);
        }

        file.Line($"O0 {(model.Maximizes ? 1 : 0)}");
        file.WriteNonlinear(export.Objective, export.Objective.Constant);
    }

    private void WriteBounds()
    {
        file.Line($"x{columns.Length}");
        foreach (var (column, variable) in columns.Index())
            file.Line($"{column} {model.Variables[variable].Start}");
        if (rows.Length > 0)
            file.Line($"r");
        foreach (int row in rows)
            WriteInterval(model.Constraints[row].Lower - export.Rows[row].Constant, model.Constraints[row].Upper - export.Rows[row].Constant);
        file.Line($"b");
        foreach (int variable in columns)
            WriteInterval(model.Variables[variable].Lower, model.Variables[variable].Upper);
    }

    private void WriteInterval(double lower, double upper)
    {
        if (lower == upper)
            file.Line($"4 {lower}");
        else if (double.IsFinite(lower) && double.IsFinite(upper))
            file.Line($"0 {lower} {upper}");
        else if (double.IsFinite(upper))
            file.Line($"1 {upper}");
        else if (double.IsFinite(lower))
            file.Line($"2 {lower}");
        else
            file.Line($"3");
    }

    private void WriteLinearParts()
    {
        int[] columnLengths = new int[columns.Length];
        foreach (var (column, _) in jacobian.SelectMany(row => row))
            columnLengths[column]++;
        if (columns.Length > 0)
            file.Line($"k{columns.Length - 1}");
        for (int column = 0, total = 0; column < columns.Length - 1; column++)
            file.Line($"{total += columnLengths[column]}");
        foreach (var (position, entries) in jacobian.Index())
            WriteEntries('J', position, entries);
        WriteEntries('G', 0, gradient);
    }

    private void WriteEntries(char segment, int position, (int Column, double Coefficient)[] entries)
    {
        if (entries.Length > 0)
            file.Line($"{segment}{position} {entries.Length}");
        foreach (var (column, coefficient) in entries)
            file.Line($"{column} {coefficient}");
    }
}
