using AlcLang.Compiler.Semantics;
using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Emit.Tabulated;

/// <summary>
/// Writes a long model, in which the same few lines of C# would recur with other names and numbers. One class serves
/// the top level and every subsystem, each of which is a list of rows that pick among its <see cref="Forms"/>.
/// </summary>
internal sealed class ScopeWriter(SyntaxTree tree, CheckedModel model, int roomForRows)
    : DeclarationWriter(tree, model, new KernelGroups(tree, mayCut: model.ContractVersion >= ModelDefinition.FirstVersionWithSteps))
{
    private const string Scope = "Scope";

    private readonly Forms forms = new();

    // All that the model names here has a prefix, so no name of its meets one of ours.
    private readonly Names members = new(prefix: "_");

    public override string NewTop => $"new {Scope}(model, null, 0, 0)";

    public override void Write(CodeWriter code)
    {
        foreach (var (number, subsystem) in Subsystems.Index())
            (ModelNames.Classes[subsystem.Symbol], ModelNames.Lists[subsystem.Symbol]) = (Scope, number + 1);

        // The top level reads subsystems' values, so all have places before anything is written.
        List<Slots> slots = [Place(Model.Statements), .. Subsystems.Select(subsystem => Place(subsystem.Body))];
        List<List<Forms.Use>> lists = [Tabulate(null, slots[0]), .. Subsystems.Zip(slots.Skip(1), Tabulate)];

        code.Line();
        code.Open($"private sealed class {Scope}");
        code.Line("private static readonly FormRow[][] Lists = FormRow.Read(Rows);");
        code.Line();
        foreach (string field in (string[])["ModelBuilder model", $"{Scope} top", "int Id", "int list", "double[] indices"])
            code.Line($"public readonly {field};");
        foreach (string type in slots.SelectMany(scope => scope.Lengths.Keys).Distinct())
            code.Line($"public {type}[] {Slots.ArrayOf(type)};");
        WriteBuild(code);
        forms.Write(code);
        WriteFunctions(code, [.. Model.Statements, .. Subsystems.SelectMany(subsystem => subsystem.Body)], members);
        code.Line();
        code.Line("// A list for the top level and one for each subsystem. A row is the number of a form, and what that reads.");
        RowText.Write(code, lists.ConvertAll(list => list.ConvertAll(use => use.ToRow())), roomForRows);
        code.Close();
    }

    private static void WriteBuild(CodeWriter code)
    {
        code.Line();
        code.Open($"public {Scope}(ModelBuilder model, {Scope} top, int Id, int list, params double[] indices)");
        code.Line("(this.model, this.top, this.Id, this.list, this.indices) = (model, top, Id, list, indices);");
        code.Close();
        code.Line();
        code.Open("public void Build()");
        code.Line("foreach (FormRow row in Lists[list])");
        code.Line("    Run(row);");
        code.Close();
    }

    // One text compiles far faster than an array of thousands. No name holds a space.
    private static string Words(IEnumerable<string> names) =>
        string.Join(' ', names) is { Length: > 0 } words ? $"{CSharp.Text(words)}.Split(' ')" : CSharp.Texts([]);

    private static string NewArray(string type, int length) =>
        type.EndsWith("[]", StringComparison.Ordinal) ? $"new {type[..^2]}[{length}][]" : $"new {type}[{length}]";

    private Slots Place(IEnumerable<Statement> statements)
    {
        var slots = new Slots();
        foreach (var symbol in SymbolsOf(statements))
            ModelNames.Identifiers[symbol] = symbol.Kind == SymbolKind.Function ? members.Take(symbol.Name) : slots.Keep(ModelNames.TypeOf(symbol));
        return slots;
    }

    private List<Forms.Use> Tabulate(SubsystemDefinition? subsystem, Slots slots)
    {
        foreach (var (position, range) in (subsystem?.Loop?.Ranges ?? []).Index())
            ModelNames.Identifiers[range.Index] = $"indices[{position}]";

        List<Forms.Use> uses = [];
        foreach (var statement in subsystem?.Body ?? Model.Statements)
        {
            if (statement is FunctionDefinition)
                continue;
            var code = new CodeWriter();
            WriteStatement(code, statement, new SlotLocals(members, code, slots), subsystem?.Symbol);
            slots.EndStatement();
            uses.AddRange(UsesOf(code, () => Comment(statement)));
        }

        var (opening, closing) = (new CodeWriter(), new CodeWriter());
        foreach (var (type, length) in slots.Lengths)
            opening.Line($"{Slots.ArrayOf(type)} = {NewArray(type, length)};");
        opening.Line(subsystem is null ? Settable(Words) : "model.Enter(Id);");
        if (subsystem is not null)
            closing.Line("model.Leave();");
        return [.. UsesOf(opening, () => "// A scope begins."), .. uses, .. UsesOf(closing, () => "// A subsystem ends.")];
    }

    private IEnumerable<Forms.Use> UsesOf(CodeWriter code, Func<string> comment) =>
        Piece.AllOf(code.ToString()).Select(piece => forms.Add(piece, comment));
}
