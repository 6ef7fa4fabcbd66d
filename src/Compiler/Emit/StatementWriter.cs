using AlcLang.Compiler.Semantics;
using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Compiler.Emit;

/// <summary>Writes the calls of the builder that carry out one statement.</summary>
internal sealed class StatementWriter(CodeWriter code, ConstantWriter constants, QuantityWriter quantities, LineMap lines, ModelNames names)
{
    // More plain numbers than this are written as one text, which compiles far faster than an array.
    private const int LongestArray = 200;

    // A rough measure of what building one subsystem costs, from the length of its text.
    private const int CharactersPerOperation = 8;

    /// <summary>A param's name as <c>--set</c> takes it.</summary>
    public static string SettingName(Symbol param) => param.Container is null ? param.Name : $"{param.Container.Name}.{param.Name}";

    public void Write(Statement statement)
    {
        switch (statement)
        {
            case UnitStatement unit:
                code.Line(unit.Of is null
                    ? $"model.DeclareUnit({CSharp.Text(unit.Name)});"
                    : $"model.DefineUnit({CSharp.Text(unit.Name)}, {CSharp.Number(unit.Multiple)}, {CSharp.Text(unit.Of)});");
                break;
            case Definition definition:
                Declare(definition.Symbol.Name, definition.Symbol.Span, definition.Symbol.UnitText);
                Define(definition);
                break;
            case ConstraintStatement constraint:
                Declare(constraint.Name.Text, constraint.Name.Span, constraint.Unit);
                ForEachElement(constraint.Loop, constraint.Sides.Sum(side => side.Size), () => Constraint(constraint));
                break;
            case ObjectiveStatement objective:
                Declare(objective.Maximizes ? "maximize" : "minimize", objective.Syntax.Keyword);
                if (objective.Maximizes)
                    code.Line("model.Maximize();");
                if (objective.Unit is not null)
                    code.Line($"model.ObjectiveUnit({CSharp.Text(objective.Unit)});");
                code.Line($"model.Objective({quantities.Terms(objective.Value)});");
                break;
            case CoordinationStatement coordination:
                code.Line($"model.Coordination(CoordinationKind.{coordination.Kind});");
                break;
            case LinkStatement link:
                Coordinate(link, "Link", link.Variable, link.From, link.To);
                break;
            case OwnerStatement owner:
                Coordinate(owner, "Owner", owner.Variable, owner.Owner);
                break;
        }
    }

    private static int SizeOf(params Expression?[] parts) => parts.Sum(part => part?.Size ?? 0);

    private void Declare(string name, TextSpan span, string? unit = null)
    {
        var location = lines.Locate(span.Start, span.Length);
        code.Line($"model.Declare({CSharp.Text(name)}, line: {location.Line}, column: {location.Column}, length: {location.Length});");
        if (unit is not null)
            code.Line($"model.Unit({CSharp.Text(unit)});");
    }

    private void Define(Definition definition)
    {
        var symbol = definition.Symbol;
        string name = constants.NameOf(symbol);
        switch (definition)
        {
            case ParamDefinition { Loop: null } param:
                code.Line($"{name} = model.Param({CSharp.Text(SettingName(symbol))}, {constants.Write(param.Value)});");
                break;
            case ParamDefinition param:
                Assign(param, param.Value.Size, () => constants.Write(param.Value).Text);
                break;
            case ListDefinition list:
                Assign(list, 1, () => "0.0");
                code.Line($"model.Fill({name}, {CSharp.ArrayOf("int", list.Shape.Select(length => $"{length}"))}, {Values(list.Values)});");
                break;
            case TableDefinition table:
                Table(table, name);
                break;
            case ExternDefinition analysis:
                code.Line($"{name} = {new ExternWriter(code, constants).Write(analysis)};");
                break;
            case VariableDefinition variable:
                Expression?[] clauses = [variable.Lower, variable.Upper, variable.Start, variable.Scale, .. variable.Catalogue?.Items ?? []];
                Assign(variable, SizeOf(clauses), () => Variable(variable));
                break;
            case LetDefinition let:
                Let(let);
                break;
            case SubsystemDefinition subsystem:
                Subsystem(subsystem, name);
                break;
        }

        if (symbol is { Kind: SymbolKind.Param, Rank: > 0, Container: null })
            code.Line($"model.Param({CSharp.Text(symbol.Name)}, {name});");
    }

    private string Variable(VariableDefinition variable)
    {
        var clauses = Named(("lower", variable.Lower), ("upper", variable.Upper), ("start", variable.Start), ("scale", variable.Scale));
        if (variable.Catalogue is not var (items, loop))
            return $"model.{(variable.IsInteger ? "IntegerVariable" : "Variable")}({string.Join(", ", clauses)})";

        string catalogue = constants.Declare(code, "Catalogue", "catalogue", "model.Catalogue()");
        int braces = quantities.Steps.Open(loop, SizeOf(items));
        foreach (var item in items)
            code.Line($"{catalogue}.Add({constants.Write(item)});");
        code.Close(braces);
        return $"model.ListedVariable({string.Join(", ", clauses.Prepend(catalogue))})";
    }

    private void Let(LetDefinition let)
    {
        var value = let.Value;
        if (let is { IsListed: true, Value: Block list })
        {
            quantities.Steps.Write(list);
            value = list.Result;
        }

        Assign(let, value.Size, () => $"model.Let({(let.Symbol.IsConstant ? constants.Write(value).Text : quantities.Quantity(value))})");
    }

    private void Table(TableDefinition table, string name)
    {
        string path = CSharp.Text(table.Path), sheet = table.Sheet is null ? "null" : CSharp.Text(table.Sheet);
        code.Line($"{name} = model.{(table.IsWorkbook ? $"Workbook({path}, {sheet})" : $"Table({path})")};");
        foreach (var column in table.Symbol.Members.Values)
        {
            string names = $"{CSharp.Text(table.Symbol.Name)}, {CSharp.Text(column.Name)}";
            string unit = column.UnitText is null ? "" : $", unit: {CSharp.Text(column.UnitText)}";
            code.Line($"{constants.NameOf(column)} = model.Column({names}{unit}, at: {column.Span.Start});");
        }
    }

    private string Values(Expression[] values) => values.Length > LongestArray && values.All(value => value is Number)
        ? $"ModelBuilder.Numbers({CSharp.Text(string.Join(' ', values.Select(value => FormattableString.Invariant($"{((Number)value).Value}"))))})"
        : CSharp.ArrayOf("double", values.Select(value => constants.Write(value).Text));

    private IEnumerable<string> Named(params (string Name, Expression? Value)[] arguments) =>
        arguments.Where(argument => argument.Value is not null).Select(argument => $"{argument.Name}: {constants.Write(argument.Value!)}");

    private string[] IndicesOf(Loop? loop) => Array.ConvertAll(loop?.Ranges ?? [], range => constants.NameOf(range.Index));

    private void ForEachElement(Loop? loop, int bodySize, Action writeBody)
    {
        int braces = quantities.Steps.Open(loop, bodySize);
        if (loop is not null)
            code.Line($"model.Element({ConstantWriter.Tuple(IndicesOf(loop))});");
        writeBody();
        code.Close(braces);
    }

    private void Assign(Definition definition, int size, Func<string> writeValue, Action? writeRest = null)
    {
        string name = constants.NameOf(definition.Symbol);
        if (definition.Loop is not null)
            code.Line($"{name} = model.Array<{names.ElementType(definition.Symbol)}>(rank: {definition.Symbol.Rank});");
        ForEachElement(definition.Loop, size, () =>
        {
            string value = writeValue();
            code.Line(definition.Loop is null ? $"{name} = {value};" : $"{name}.Add({value});");
            writeRest?.Invoke();
        });
    }

    private void Subsystem(SubsystemDefinition subsystem, string name)
    {
        string type = names.Classes[subsystem.Symbol], member = "";
        int size = subsystem.Body.Sum(statement => statement.Syntax.Span.Length) / CharactersPerOperation;
        Assign(subsystem, size, Create, () => code.Line($"{member}.Build();"));
        if (subsystem.Parent is null)
            return;

        // A parent may be a later member of the same family.
        int braces = quantities.Steps.Open(subsystem.Loop, subsystem.Parent.Size);
        string child = subsystem.Loop is null ? name : $"{name}[{ConstantWriter.Tuple(IndicesOf(subsystem.Loop))}, at: {subsystem.Symbol.Span.Start}]";
        code.Line($"model.Under({child}.Id, {constants.Write(subsystem.Parent)}.Id);");
        code.Close(braces);

        string Create()
        {
            string list = names.Lists.TryGetValue(subsystem.Symbol, out int number) ? $", {number}" : "";
            string indices = string.Concat(IndicesOf(subsystem.Loop).Select(index => ", " + index));
            return member = constants.Declare(code, type, "member", $"new {type}(model, this, model.Subsystem(){list}{indices})");
        }
    }

    private void Constraint(ConstraintStatement constraint)
    {
        string scale = constraint.Scale is null ? "" : $", scale: {constants.Write(constraint.Scale)}";
        if (constraint.Sides is [var left, var right])
        {
            var lower = CSharp.Number(constraint.Relation == Relation.AtMost ? double.NegativeInfinity : 0);
            var upper = CSharp.Number(constraint.Relation == Relation.AtLeast ? double.PositiveInfinity : 0);
            code.Line($"model.Constraint({quantities.Terms(left, right)}, {lower}, {upper}{scale});");
            return;
        }

        var middle = constraint.Sides[1];
        var (least, most) = constraint.Relation == Relation.AtMost ? (constraint.Sides[0], constraint.Sides[2]) : (constraint.Sides[2], constraint.Sides[0]);
        code.Line(least.IsConstant && most.IsConstant
            ? $"model.Constraint({quantities.Terms(middle)}, {constants.Write(least)}, {constants.Write(most)}{scale});"
            : $"model.Between({quantities.Terms(middle, least)}, {quantities.Terms(middle, most)}{scale});");
    }

    private void Coordinate(Statement statement, string method, Read? variable, params Read?[] subsystems)
    {
        Declare(method.ToLowerInvariant(), statement.Syntax.Span);
        int braces = quantities.Steps.Open(statement.Loop, SizeOf([variable, .. subsystems]));
        var ends = subsystems.Select(end => end is null ? "ModelBuilder.Master" : $"{constants.Write(end)}.Id");
        code.Line($"model.{method}({string.Join(", ", variable is null ? ends : ends.Prepend(constants.Write(variable).Text))});");
        code.Close(braces);
    }
}
