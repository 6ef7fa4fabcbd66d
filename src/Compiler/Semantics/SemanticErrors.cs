using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Kinks;
using AlcLang.Runtime.Model;
using static System.FormattableString;

namespace AlcLang.Compiler.Semantics;

/// <summary>What can be wrong with a model's names and meaning, whatever its data.</summary>
internal sealed class SemanticErrors(DiagnosticBag bag)
{
    public DiagnosticBag Bag => bag;

    public void MissingHeader(TextSpan span) => bag.Error(201, span with { End = span.Start }, "a model begins with its name", "write 'model Name;' as the first statement");

    public void Misplaced(TextSpan keyword, string home) => bag.Error(202, keyword, "this statement cannot stand here", $"it belongs {home}");

    public void UnknownName(NameSyntax name, IEnumerable<string> known) => bag.Error(203, name.Span, $"unknown name '{name.Text}'", name.Text switch
    {
        "ln" => "write 'log' for the natural logarithm",
        "pow" or "power" => "write a power as a^b",
        "Inf" or "Infinity" or "infinity" => "write 'inf'",
        _ when Spelling.Nearest(name.Text, known) is { } nearest => $"did you mean '{nearest}'?",
        "e" => "write exp(x) for a power of e, or declare it",
        _ => "declare it before this line, with 'param', 'shared', 'var' or 'let'",
    });

    public void NeedsSubsystem(NameSyntax name, Symbol member) => bag.Error(
        203, name.Span, $"unknown name '{name.Text}'", $"say whose it is: {member.Container!.Name}{(member.Container.Rank > 0 ? "[...]" : "")}.{member.Name}");

    public void UnknownMember(NameSyntax name, Symbol container) => bag.Error(
        203, name.Span, $"'{container.Name}' has no {(container.Kind == SymbolKind.Extern ? "output" : "param, var or let")} '{name.Text}'",
        !bag.IsDeaf && Spelling.Nearest(name.Text, container.Members.Keys) is { } nearest ? $"did you mean '{nearest}'?"
        : container.Members.Count > 0 ? $"it has: {string.Join(", ", container.Members.Keys.Take(12))}"
        : "declare it there; a shared variable is named without a subsystem");

    public void UsedBeforeDeclaration(NameSyntax name, NameSyntax declared, bool isOwnDefinition) => bag.Error(
        204, name.Span,
        isOwnDefinition ? $"'{name.Text}' is used in its own definition"
        : $"'{name.Text}' is used before its declaration on {bag.PlaceOf(declared.Span, name.Span)}",
        isOwnDefinition ? "only a let or param with indices may read itself, as in x[i - 1]; or use 'sum', or a variable and a constraint"
        : bag.AreInOneFile(declared.Span, name.Span) ? "move the declaration above this line"
        : "put the declaration in a file that this one imports, above this line");

    public void Duplicate(Symbol symbol, Symbol first) => bag.Error(
        205, symbol.Span, $"'{symbol.Name}' is already declared on {bag.PlaceOf(first.Span, symbol.Span)}", "give one of the two another name");

    public void WrongArity(NameSyntax name, int expected, int given) => bag.Error(
        206, name.Span, Invariant($"'{name.Text}' takes {Count(expected, "argument", "arguments")}, but is given {given}"), given < expected ? "give it all its arguments" : "take away the extra arguments");

    public void WrongRank(NameSyntax name, Symbol symbol, int given) => bag.Error(
        207, name.Span, Invariant($"'{name.Text}' takes {Count(symbol.Rank, "index", "indices")}, but is given {given}"),
        symbol.Rank == 0 ? "take away the brackets" : $"name one element, as in {name.Text}[{string.Join(", ", "ijklmn".Take(symbol.Rank))}]; to add up many, use 'sum'");

    public void NotVisible(TextSpan span, Symbol symbol, Place place)
    {
        string what = symbol.Container is { } owner ? $"'{symbol.Name}' of subsystem '{owner.Name}'" : symbol.IsCoupling ? $"the coupling's '{symbol.Name}'" : $"'{symbol.Name}'";
        if (place == Place.Function)
            bag.Error(209, span, $"a function reads only its arguments and params, not {what}", "pass it as an argument");
        else
            bag.Error(208, span, $"{(place == Place.Subsystem ? "another subsystem" : "the top level")} cannot read {what}", "make it 'shared', or move this function to 'coupling { ... }'");
    }

    public void SiblingParam(TextSpan span, Symbol symbol) => bag.Error(
        208, span, $"a member of '{symbol.Container!.Name}' cannot read another member's '{symbol.Name}'", "declare it as a param array before the family");

    public void NotConstant(TextSpan span, string role) => bag.Error(
        210, span, $"{role} must be constant, but this depends on a variable or an analysis", role switch
        {
            "a param" => "declare it with 'let'",
            "a bound" => "state it as a constraint",
            _ => "use only numbers, params and indices here",
        });

    public void MixedSenses(ObjectiveSyntax term, ObjectiveSyntax first) => bag.Error(
        211, term.Keyword, $"all terms of the objective have one sense, and {bag.PlaceOf(first.Keyword, term.Keyword)} says '{Sense(first)}'",
        $"write '{Sense(first)} -(...)' here");

    public void CrossedBounds(TextSpan span, NameSyntax name, double lower, double upper) => bag.Error(
        212, span, Invariant($"the lower bound {lower} of '{name.Text}' is above its upper bound {upper}"), Invariant($"put the lower bound first: in [{upper}, {lower}]"));

    public void NotARelation(ExpressionSyntax relation) => bag.Error(213, relation.Span, "a constraint compares two sides with <=, >= or ==", relation switch
    {
        ChainSyntax { Operators: [{ Operation: Operation.And }, ..] } => "state each part as a constraint of its own",
        ConditionalSyntax => "put the conditional in parentheses as one side, or give the constraint a filter: constraint name[i in 1..n if c]: ...",
        _ => "write it as in: constraint a <= b;",
    });

    public void StrictRelation(OperatorSyntax relation) => bag.Error(
        214, relation.Span, relation.Operation == Operation.NotEqual ? "a constraint cannot demand that two sides differ" : "a constraint cannot be strict",
        relation.Operation switch { Operation.Less => "write '<='", Operation.Greater => "write '>='", _ => "choose a side, with '<=' or '>='" });

    public void BadRange(TextSpan span) => bag.Error(215, span, "a constraint with three sides is a range: lo <= e <= hi", "write it in that form, or as separate constraints");

    public void ConditionAsNumber(TextSpan span) => bag.Error(216, span, "this is a condition on variables, where a number is needed", "state it as a constraint, or write: if c then 1 else 0");

    public void NotAValue(NameSyntax name, SymbolKind kind) => bag.Error(217, name.Span, $"'{name.Text}' is {Describe(kind)}, where a number is needed", kind switch
    {
        SymbolKind.Subsystem => $"name one of its variables or lets after a dot: {name.Text}.x",
        SymbolKind.Table => $"read one cell as {name.Text}.column[i], or count with rows({name.Text})",
        _ => $"give it its arguments in parentheses: {name.Text}(...)",
    });

    public void NotCallable(NameSyntax name, Symbol symbol) => bag.Error(
        217, name.Span, $"'{name.Text}' is {Describe(symbol.Kind)}, not a function", symbol.Rank > 0 ? $"write indices in square brackets: {name.Text}[...]" : $"write a product with '*': {name.Text} * (...)");

    public void HasNoMembers(NameSyntax member, string name) => bag.Error(217, member.Span, $"'{name}' has no parts to name after a dot", $"take away '.{member.Text}'");

    public void WrongKind(TextSpan span, string wanted, string cure) => bag.Error(217, span, $"expected {wanted} here", cure);

    public void ReductionWithoutLoop(NameSyntax name) => bag.Error(218, name.Span, $"'{name.Text}' takes one expression and its indices", $"write {name.Text}(x[i] for i in 1..n)");

    public void NotAReduction(NameSyntax name) => bag.Error(
        218, name.Span, $"only the built-in 'sum', 'prod', 'min' and 'max' take 'for', and this '{name.Text}' does not",
        $"write sum(x[i] for i in 1..n); or pass an array, in brackets of its own: {name.Text}([x[i] for i in 1..n])");

    public void ListWithoutIndices(NameSyntax name, int count) => bag.Error(219, name.Span, $"'{name.Text}' has a list of values, but no indices", Invariant($"declare it as {name.Text}[1..{count}]"));

    public void ListDepth(TextSpan span, NameSyntax name, int rank) => bag.Error(
        219, span, $"'{name.Text}' has {Count(rank, "index", "indices")}, and its lists must be nested just as deep", "write one level of brackets for each index, as in [[1, 0], [0, 1]] for two");

    public void NotAStep(TextSpan keyword) => bag.Error(220, keyword, "a function holds only lets without indices, and then one 'return'", "move this out of the function");

    public void MissingReturn(NameSyntax name) => bag.Error(220, name.Span, $"'{name.Text}' has no result", "end its body with: return expression;");

    public void UnknownProvider(NameSyntax kind, string form) => bag.Error(221, kind.Span, $"'{kind.Text}' with these arguments is not known here", $"write {form}");

    public void NoOutputs(NameSyntax name) => bag.Error(222, name.Span, $"'{name.Text}' has no outputs", "name them after the arrow: -> (lift, drag)");

    public void NeedsOutput(TextSpan span, Symbol analysis) => bag.Error(
        222, span, $"'{analysis.Name}' has several outputs", $"choose one after a dot: {analysis.Name}(...).{analysis.Members.Keys.FirstOrDefault("output")}");

    public void NeedsElement(TextSpan span, Symbol output) => bag.Error(
        222, span, $"'{output.Container!.Name}' returns an array, where a number is needed", $"choose an element: {output.Container.Name}(...).{output.Name}[i]");

    public void NamesCall(NameSyntax name, Symbol analysis) => bag.Error(
        222, name.Span, $"'{name.Text}' names a call of '{analysis.Name}', where a number is needed",
        $"choose an output after a dot: {name.Text}.{analysis.Members.Keys.FirstOrDefault("output")}");

    public void FilteredPort(TextSpan span, NameSyntax port) => bag.Error(
        225, span, $"'{port.Text}' is an array that is passed whole, and so cannot have a filter", "give it plain ranges, as in area[1..10]");

    public void NotAnArray(TextSpan span, string port, int rank) => bag.Error(
        226, span, $"'{port}' needs an array of {Count(rank, "index", "indices")} here",
        "name such an array without brackets, or make one in place: [x, y] or [2 * a[i] for i in 1..n]");

    public void ListAsNumber(TextSpan span) => bag.Error(
        226, span, "this is an array, where a number is needed",
        "give a range to the let, param or input that takes it, as in area[1..10]");

    public void LoopInValues(TextSpan span) => bag.Error(
        226, span, "this list cannot have 'for'", "give an argument one item before 'for'; write a param as: param a[i in 1..n] = 2 * i;");

    public void BadInterpolation(NameSyntax name, int given) => bag.Error(
        245, name.Span,
        Invariant($"'{name.Text}' takes 1 to {Limits.Axes} axes, the values, and a number for each axis, ")
            + $"but is given {Count(given, "argument", "arguments")}",
        "write interpolate(xs, values, x), or interpolate(xs, ys, values, x, y), and so on");

    public void NotTabulated(TextSpan span, int rank) => WrongKind(
        span, $"a table's column or a param array of {(rank == 1 ? "one index" : Invariant($"{rank} indices"))}",
        rank == 1 ? "name it without an index: interpolate(polar.alpha, polar.cl, alpha)"
        : "name it without indices: interpolate(machs, heights, thrust, mach, height)");

    public void IndexedColumn(TextSpan span, NameSyntax column) => bag.Error(
        246, span, $"the column '{column.Text}' has a value in each row, and takes no range", $"write only its unit: {column.Text}: m");

    public void UnitOfCall(TextSpan span, NameSyntax name) => bag.Error(
        247, span, $"'{name.Text}' names a call, whose outputs have the units that the extern declares", "take this unit away");

    public void UnitAfterName(NameSyntax name, string unit) => bag.Error(
        248, name.Span, $"only a number takes a unit in brackets, and '{name.Text}' is a name",
        $"write {name.Text} * 1 [{unit}], or declare it with a unit after a colon");

    public void UnevenList(TextSpan span, NameSyntax name) => bag.Error(
        249, span, $"'{name.Text}' lists its values, so its ranges can have no filter and read no index",
        $"give it plain ranges, or a formula: let {name.Text}[i in 1..n if c] = 2 * x[i];");

    public void BadStep(NameSyntax word, string form) => bag.Error(
        227, word.Span, $"'{word.Text}' in this form is not known in a batch", $"write it as in: {form}");

    public void NeverRead(Symbol output) => bag.Error(
        228, output.Span, $"no step reads the output '{output.Name}'", $"add one: read {output.Name} from \"stdout\" after \"text\";");

    public void ReadTwice(NameSyntax output) => bag.Error(228, output.Span, $"an earlier step already reads '{output.Text}'", "keep one of the two");

    public void OutsideRunFolder(NameSyntax verb, string file) => bag.Error(
        229, verb.Span, $"\"{AnalysisErrors.Printable(file)}\" is no file within the folder of the call",
        "name it by a relative path without '..'; to bring in a file from elsewhere, use 'copy'");

    public void UnknownCoordination(NameSyntax kind, string[] kinds) => bag.Error(
        223, kind.Span, $"unknown coordination '{kind.Text}'", Spelling.Nearest(kind.Text, kinds) is { } nearest ? $"did you mean '{nearest}'?" : $"choose one of: {string.Join(", ", kinds)}");

    public void SecondCoordination(TextSpan span, TextSpan first) => bag.Error(
        224, span, $"the coordination is already given on {bag.PlaceOf(first, span)}", "keep one of the two");

    public void NotSmooth(TextSpan span, string what) => bag.Warning(
        KinkWarnings.Code, span, $"{what} on variables may not be smooth, and the method assumes that functions are", KinkWarnings.Cure);

    public void KinkRemains(NameSyntax word) => bag.Warning(KinkWarnings.Code, word.Span, KinkWarnings.Message(word.Text), KinkWarnings.Cure);

    public void Hides(Symbol symbol, Symbol hidden) => bag.Warning(
        231, symbol.Span, $"'{symbol.Name}' hides the '{hidden.Name}' of {bag.PlaceOf(hidden.Span, symbol.Span)}, and is not coupled to it",
        "take this declaration away to use that one, or give it another name");

    public void TooDeep(TextSpan span) => bag.Error(
        240, span, Invariant($"with the functions that it calls, this is nested deeper than the limit of {Limits.Depth:N0} operations"), "name the inner parts with 'let' or 'param'");

    public void TooMuchExpansion(TextSpan span) => bag.Error(
        241, span, Invariant($"this takes the expansion of functions past the limit of {Limits.Expansion:N0} operations"), "name a result that is used twice with 'let', and write repeated calls as a loop");

    public void TooManyIndices(TextSpan span) => bag.Error(242, span, Invariant($"this passes the limit of {Limits.Indices} indices in force at once"), "name an inner sum with 'let'");

    public void TooManyStatements(TextSpan span) => bag.Error(
        243, span, Invariant($"the model passes the limit of {Limits.Statements:N0} statements"), "write repeated statements once, with indices");

    public void TooManyOperations(TextSpan span) => bag.Error(
        244, span, Invariant($"this takes the model past the limit of {Limits.Operations:N0} names and operators in expressions"), "write long sums with 'sum', and repeated statements once, with indices");

    private static string Sense(ObjectiveSyntax objective) => objective.Maximizes ? "maximize" : "minimize";

    private static string Count(int count, string one, string many) => count == 0 ? $"no {many}" : Invariant($"{count} {(count == 1 ? one : many)}");

    private static string Describe(SymbolKind kind) => kind switch
    {
        SymbolKind.Shared or SymbolKind.Variable => "a variable",
        SymbolKind.Extern => "an analysis",
        SymbolKind.Index => "an index",
        SymbolKind.Local => "a number",
        _ => "a " + kind.ToString().ToLowerInvariant(),
    };
}
