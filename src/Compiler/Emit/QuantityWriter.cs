using AlcLang.Compiler.Derivatives;
using AlcLang.Compiler.Semantics;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Emit;

/// <summary>
/// Writes the statements that add a function of variables to the graph. Sums and constant factors become coefficients,
/// and each nonlinear term that remains becomes a kernel.
/// </summary>
internal sealed class QuantityWriter(CodeWriter code, ConstantWriter constants, KernelWriter kernels, LineMap lines)
{
    // A longer sum is written in parts, since compiling a method costs more than in proportion to its length.
    private const int LargestPart = 1000;

    /// <summary>Whether the code runs once for each member of a family.</summary>
    public bool IsInFamily { get; init; }

    public StepWriter Steps => new(code, constants, Quantity);

    private CallWriter Calls => new(code, constants, this, lines);

    /// <summary>Writes a new sum of signed parts, and returns its name.</summary>
    public string Terms(Expression added, Expression? subtracted = null)
    {
        string sum = constants.Declare(code, "Terms", "terms", "model.Sum()");
        Add(sum, added, Number.One);
        if (subtracted is not null)
            Add(sum, subtracted, new Number(-1));
        return sum;
    }

    /// <summary>Writes what a quantity needs, and returns the C# expression for it, which must be used once and at once.</summary>
    public string Quantity(Expression expression) => expression switch
    {
        { IsConstant: true } => $"new Quantity({constants.Write(expression)})",
        Read => constants.Write(expression).Text,
        AnalysisCall call => Application($"{constants.NameOf(call.Analysis)}[{call.Output}]", call.At, call.Children, []),
        WholeCall call => Calls.Write(call),
        OutputRead read => Calls.Write(read),
        Interpolation map => Application($"model.Map({constants.Grid(map)}, at: {map.At})", map.At, map.Point, []),
        Reduction { Operation: Operation.Multiply } product => Product(product),
        Reduction { Kink: { } site } extreme => Largest(extreme, site),
        Apply apply when !IsLinear(apply) && Factor(apply).Constant is null => Kernel(apply),
        _ => Terms(expression) + ".Total()",
    };

    private static bool IsLinear(Apply apply) =>
        apply.Operation is Operation.Add or Operation.Subtract || (apply.Operation == Operation.If && apply.Children[0].IsConstant);

    /// <summary>Parts a product into its constant factors and the others. Null stands for 1.</summary>
    private static (Expression? Constant, Expression? Variable) Factor(Expression expression)
    {
        if (expression.IsConstant)
            return (expression is Number { Value: 1 } ? null : expression, null);
        if (expression is not Apply { Operation: Operation.Negate or Operation.Multiply or Operation.Divide } apply)
            return (null, expression);
        var left = Factor(apply.Children[0]);
        if (apply.Operation == Operation.Negate)
            return (Negate(left.Constant ?? Number.One), left.Variable);
        var right = Factor(apply.Children[1]);
        return (Join(apply, left.Constant, right.Constant), Join(apply, left.Variable, right.Variable));
    }

    private static Expression? Join(Apply like, Expression? left, Expression? right) =>
        right is null ? left : left is null && like.Operation == Operation.Multiply ? right : new Apply(like.Operation, like.At, left ?? Number.One, right);

    private static Expression Negate(Expression constant) => constant switch
    {
        Number number => new Number(0 - number.Value),
        Apply { Operation: Operation.Negate } negation => negation.Children[0],
        _ => new Apply(Operation.Negate, 0, constant),
    };

    private static Expression Times(Expression coefficient, Expression? factor) => factor is null ? coefficient : coefficient switch
    {
        Number { Value: 1 } => factor,
        Number { Value: -1 } => Negate(factor),
        _ => new Apply(Operation.Multiply, 0, coefficient, factor),
    };

    private void Add(string sum, Expression term, Expression coefficient)
    {
        if (term.IsConstant)
        {
            if (term is not Number { Value: 0 })
                code.Line($"{sum}.Add({constants.Write(Times(coefficient, term))});");
            return;
        }

        var (factor, variable) = Factor(term);
        coefficient = Times(coefficient, factor);
        switch (variable)
        {
            case Apply { Operation: Operation.Add or Operation.Subtract, Children: [var left, var right] } both:
                coefficient = Shared(coefficient);
                AddPart(sum, left, coefficient, both);
                AddPart(sum, right, both.Operation == Operation.Add ? coefficient : Negate(coefficient), both);
                break;
            case Apply choice when IsLinear(choice):
                AddChoice(sum, choice, Shared(coefficient));
                break;
            case Reduction { Operation: Operation.Add } reduction:
                coefficient = Shared(coefficient);
                int braces = Steps.Open(reduction.Loop, reduction.Body.Size);
                Add(sum, reduction.Body, coefficient);
                code.Close(braces);
                break;
            case Block block:
                Steps.Write(block);
                Add(sum, block.Result, coefficient);
                break;
            default:
                string quantity = variable is Apply nonlinear ? Kernel(nonlinear) : Quantity(variable!);
                code.Line($"{sum}.Add({constants.Write(coefficient)}, {quantity});");
                break;
        }
    }

    private void AddPart(string sum, Expression part, Expression coefficient, Expression whole)
    {
        // Outside any block, each line is a piece of a long model, and no method grows.
        if (code.IsOutermost || whole.Size <= LargestPart || part.Size is > LargestPart or < LargestPart / 10)
        {
            Add(sum, part, coefficient);
            return;
        }

        string method = constants.Fresh("AddPart");
        code.Line($"{method}();");
        code.Open($"void {method}()");
        Add(sum, part, coefficient);
        code.Close();
    }

    private void AddChoice(string sum, Apply choice, Expression coefficient)
    {
        code.Open($"if ({constants.Write(choice.Children[0])})");
        Add(sum, choice.Children[1], coefficient);
        code.Close();
        if (choice.Children[2] is Number { Value: 0 })
            return;
        code.Open("else");
        Add(sum, choice.Children[2], coefficient);
        code.Close();
    }

    /// <summary>A coefficient that several terms use is computed once.</summary>
    private Expression Shared(Expression coefficient)
    {
        if (coefficient is { Size: 1 } or Apply { Operation: Operation.Negate, Size: 2 })
            return coefficient;
        var local = new Symbol(SymbolKind.Local, new("factor", default), null) { IsConstant = true };
        constants.Declare(code, local, constants.Write(coefficient).Text);
        return new Read(local, []);
    }

    private string Product(Reduction reduction)
    {
        string product = constants.Declare(code, "Quantity", "product", "new Quantity(1.0)");
        int braces = Steps.Open(reduction.Loop, reduction.Body.Size);
        string factor = Quantity(reduction.Body);
        code.Line($"{product} = model.Multiply({product}, {factor}, line: {lines.LineOf(reduction.At)});");
        code.Close(braces);
        return product;
    }

    /// <summary>The runtime knows one kink, the largest of some branches: <c>min(a, b)</c> is <c>-max(-a, -b)</c>.</summary>
    private string Largest(Apply root, KinkSite site) =>
        Largest(CSharp.ArrayOf("Quantity", Branches(root, root.Operation, root.At)), root.Operation, site, root.At);

    /// <summary>Over a loop it is a node of its own even if it remains a kink, since no kernel has a loop.</summary>
    private string Largest(Reduction root, KinkSite site)
    {
        string branches = constants.Declare(code, "Branches", "branches", "model.Branches()");
        int braces = Steps.Open(root.Loop, root.Body.Size);
        foreach (string branch in Branches(root.Body, root.Operation, root.At))
            code.Line($"{branches}.Add({branch});");
        code.Close(braces);
        return Largest($"{branches}.ToArray()", root.Operation, site, root.At);
    }

    private string Largest(string branches, Operation operation, KinkSite site, int at)
    {
        // The compiler has warned already of one that is no candidate.
        string silence = site is { Warns: true, IsCandidate: true } ? "" : ", warns: false";
        string largest = $"model.Largest({branches}, at: {site.Word.Span.Start}{silence})";
        return operation == Operation.Min ? Negative(largest, at) : largest;
    }

    private List<string> Branches(Expression kink, Operation operation, int at)
    {
        List<string> branches = [];
        foreach (var (value, isAbsolute) in KinkBranches.Of(kink, operation))
        {
            string branch = Input(operation == Operation.Min ? new Apply(Operation.Negate, at, value) : value);
            branches.AddRange(isAbsolute ? [branch, Negative(branch, at)] : [branch]);
        }

        return branches;
    }

    private string Negative(string quantity, int at) => $"model.Multiply(new Quantity(-1.0), {quantity}, line: {lines.LineOf(at)})";

    private string Kernel(Apply root)
    {
        if (root.Kink is { IsCandidate: true } site)
            return Largest(root, site);
        var formula = new KernelFormula(root);

        // A branch or a kink stays whole, so that the side that is not taken is silenced as ever.
        if (code.IsOutermost && !IsInFamily && root.Operation < Operation.Abs && !kernels.IsWorthCompiling(formula))
            formula = new KernelFormula(root, isOneStep: true);
        return Application(kernels.KernelFor(formula, lines.LineOf(root.At), IsInFamily), root.At, formula.Inputs, formula.Constants);
    }

    private string Application(string kernel, int at, IEnumerable<Expression> inputs, IEnumerable<Expression> numbers)
    {
        string given = string.Concat(inputs.Select(input => $".Input({Input(input)})").ToList());
        return $"model.Apply({kernel}, line: {lines.LineOf(at)}){given}{string.Concat(numbers.Select(number => $".With({constants.Write(number)})"))}.Result()";
    }

    // Applications do not nest, so an input that is itself computed gets a variable first.
    private string Input(Expression input)
    {
        string value = Quantity(input);
        if (input is Read || input.IsConstant)
            return value;
        return constants.Declare(code, "Quantity", "input", value);
    }
}
