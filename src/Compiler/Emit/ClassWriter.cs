using AlcLang.Compiler.Semantics;
using AlcLang.Compiler.Syntax;

namespace AlcLang.Compiler.Emit;

/// <summary>Writes a class for the top level and one for each subsystem or family, with a field for each name.</summary>
internal sealed class ClassWriter(SyntaxTree tree, CheckedModel model) : DeclarationWriter(tree, model, new KernelClasses(tree))
{
    // Past this many lines a method goes on in another, since compiling one costs more than in proportion to its length.
    private const int LongestMethod = 400;

    public override string NewTop => "new Top(model)";

    public override void Write(CodeWriter code)
    {
        var topNames = NameFields(Model.Statements, new Names());
        foreach (var subsystem in Subsystems)
            ModelNames.Classes[subsystem.Symbol] = topNames.Take(subsystem.Symbol.Name + "Subsystem");

        // The top level reads subsystems' fields, so all are named before anything is written.
        var memberNames = Subsystems.ConvertAll(subsystem =>
        {
            var names = new Names();
            names.Reserve(ModelNames.Classes[subsystem.Symbol]);
            return NameFields(subsystem.Body, names);
        });

        code.Line();
        code.Open("private sealed class Top(ModelBuilder model)");
        WriteMembers(code, Model.Statements, topNames, null);
        code.Close();
        foreach (var (subsystem, names) in Subsystems.Zip(memberNames))
        {
            string indices = "";
            foreach (var range in subsystem.Loop?.Ranges ?? [])
                indices += ", double " + (ModelNames.Identifiers[range.Index] = names.Take(ConstantWriter.Stem(range.Index)));
            code.Line();
            code.Line(Comment(subsystem));
            code.Open($"private sealed class {ModelNames.Classes[subsystem.Symbol]}(ModelBuilder model, Top top, int Id{indices})");
            code.Line("public readonly int Id = Id;");
            WriteMembers(code, subsystem.Body, names, subsystem.Symbol);
            code.Close();
        }
    }

    private Names NameFields(IEnumerable<Statement> statements, Names names)
    {
        foreach (var symbol in SymbolsOf(statements))
        {
            ModelNames.Identifiers[symbol] = names.Take(symbol.Kind switch
            {
                SymbolKind.Table => symbol.Name + "_rows",
                SymbolKind.Column => $"{symbol.Container!.Name}_{symbol.Name}",
                _ => symbol.Name,
            });
        }

        return names;
    }

    private void WriteMembers(CodeWriter code, IReadOnlyList<Statement> statements, Names names, Symbol? subsystem)
    {
        foreach (var symbol in SymbolsOf(statements).Where(symbol => symbol.Kind != SymbolKind.Function))
            code.Line($"public {ModelNames.TypeOf(symbol)} {ModelNames.Identifiers[symbol]};");

        var parts = WriteStatements(statements.Where(statement => statement is not FunctionDefinition), names, subsystem);
        var partNames = parts.Skip(1).Select((_, i) => names.Take($"BuildPart{i + 2}")).ToList();
        code.Line();
        code.Open("public void Build()");
        code.Line(subsystem is null ? Settable(CSharp.Texts) : "model.Enter(Id);");
        code.Append(parts[0]);
        partNames.ForEach(name => code.Line($"this.{name}();"));
        if (subsystem is not null)
            code.Line("model.Leave();");
        code.Close();
        foreach (var (name, part) in partNames.Zip(parts.Skip(1)))
        {
            code.Line();
            code.Open($"private void {name}()");
            code.Append(part);
            code.Close();
        }

        WriteFunctions(code, statements, names);
    }

    private List<CodeWriter> WriteStatements(IEnumerable<Statement> statements, Names names, Symbol? subsystem)
    {
        List<CodeWriter> parts = [new CodeWriter(depth: 3)];
        foreach (var statement in statements)
        {
            if (parts[^1].LineCount > LongestMethod)
                parts.Add(new CodeWriter(depth: 3));
            var code = parts[^1];
            code.Line();
            code.Open(Comment(statement));
            WriteStatement(code, statement, new Locals(names), subsystem);
            code.Close();
        }

        return parts;
    }
}
