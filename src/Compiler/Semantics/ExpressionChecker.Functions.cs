using AlcLang.Compiler.Syntax;

namespace AlcLang.Compiler.Semantics;

/// <summary>
/// The model's own functions. A body is checked once as if its arguments were constants of any unit, which gives the method
/// that calls on plain constants use. Any other call checks it again with the arguments in place, which expands it.
/// </summary>
internal sealed partial class ExpressionChecker
{
    // An argument or step up to this size is repeated wherever it is used, and so stays in its users' kernels.
    private const int LargestRepeated = 24;

    private readonly Dictionary<Symbol, Expression> substitutes = [];
    private readonly HashSet<Symbol> faultyFunctions = [];
    private int expansion;

    public FunctionDefinition Define(FunctionSyntax syntax)
    {
        int unitFaults = units.Errors.Count;
        units.Converter.HasMetUnits = false;
        var scope = new Scope(symbols.Top, Place.Function);
        var parameters = Array.ConvertAll(syntax.Parameters, port => Parameter(port, syntax, scope));
        List<Symbol> locals = [];
        List<Expression> values = [];
        var result = Body(syntax, scope, (step, value) =>
        {
            locals.Add(symbols.Declare(scope, Local(step.Name, step, value)));
            values.Add(value);
        });

        var body = new Block([.. locals], [.. values], result);
        bool isConstant = body.Children.All(part => part.IsConstant);
        var function = new Symbol(SymbolKind.Function, syntax.Name, syntax)
        {
            IsConstant = isConstant,
            HasMethod = isConstant && !units.Converter.HasMetUnits && syntax.Parameters.All(port => port is { Indexing: null, Unit: null }),
            Unit = result.Unit,
            Depth = body.Depth,
        };
        if (syntax.IsBroken || syntax.Body.Any(statement => statement.IsBroken) || units.Errors.Count > unitFaults)
            faultyFunctions.Add(function);
        return new FunctionDefinition(symbols.Declare(symbols.Top, function), parameters, body);
    }

    private static Symbol Local(NameSyntax name, LetSyntax? step, Expression value, int rank = 0) =>
        new(SymbolKind.Local, name, step) { Rank = rank, IsConstant = value.IsConstant, Unit = value.Unit, Analysis = AnalysisOf(value) };

    /// <summary>The unit of a call on dimensionless constants.</summary>
    private static ValueUnit UnitOfCall(Symbol function, Expression[] arguments)
    {
        if (arguments.Any(argument => argument.Unit.Fit == UnitFit.Unknown))
            return ValueUnit.Unknown;
        return function.Unit.IsPlain && arguments.All(argument => argument.Unit.IsPlain) ? ValueUnit.Plain : ValueUnit.Ratio;
    }

    private static bool IsPlain(Expression value) => value is Number or Read or Call or Apply && value.Children.All(IsPlain);

    private Expression Body(FunctionSyntax function, Scope scope, Action<LetSyntax, Expression> addStep)
    {
        Expression? result = null;
        bool wasSilent = errors.Bag.IsSilent;
        foreach (var statement in function.Body)
        {
            errors.Bag.IsSilent = wasSilent || statement.IsBroken;
            if (result is null && statement is LetSyntax { Indexing: null } step)
                addStep(step, ValueOrCall(step, scope));
            else if (result is null && statement is ReturnSyntax last)
                result = Value(last.Value, scope);
            else
                errors.NotAStep(statement.Keyword);
        }

        errors.Bag.IsSilent = wasSilent;
        if (result is null && !function.Body.Any(statement => statement.IsBroken))
            errors.MissingReturn(function.Name);
        return result ?? Faulty;
    }

    private Symbol Parameter(PortSyntax port, FunctionSyntax function, Scope scope)
    {
        Shape(port, scope);
        return symbols.Declare(scope, new Symbol(SymbolKind.Local, port.Name, function)
        {
            Rank = port.Rank,
            IsConstant = true,
            Unit = units.Names.Find(port.Unit) ?? ValueUnit.Unknown,
        });
    }

    private Expression CallFunction(Symbol function, ReferenceSyntax call, Scope caller)
    {
        var syntax = (FunctionSyntax)function.Declaration!;
        if (faultyFunctions.Contains(function) || !HasArguments(call, syntax.Parameters.Length))
        {
            CheckInVain(call.Arguments!, caller);
            return Faulty;
        }

        var receivers = syntax.Parameters.Select(port => new Receiver(port, units.Names.Find(port.Unit)));
        Expression[] arguments = [.. call.Arguments!.Zip(receivers, (argument, receiver) => Argument(argument, receiver, caller))];
        if (function.HasMethod && arguments.All(argument => argument is { IsConstant: true, Unit.IsOne: true }))
            return new Call(function, arguments).In(UnitOfCall(function, arguments));

        var outer = symbols.ExpandedCall;
        symbols.ExpandedCall ??= call;
        var scope = new Scope(symbols.Top, Place.Function) { Horizon = function.Ordinal, IndexCount = caller.IndexCount };
        var expanded = Expand(function, arguments, scope);
        symbols.ExpandedCall = outer;
        return expanded;
    }

    private Expression Expand(Symbol function, Expression[] arguments, Scope scope)
    {
        var syntax = (FunctionSyntax)function.Declaration!;
        if (!Spend(syntax.Body.Length))
            return Faulty;
        List<Symbol> locals = [];
        List<Expression> values = [];
        foreach (var (port, argument) in syntax.Parameters.Zip(arguments))
        {
            if (port.Indexing is null)
                Give(port.Name, argument);
            else
                GiveArray(port, argument);
        }

        var result = Body(syntax, scope, (step, value) => Give(step.Name, value));
        bool isConstant = function.IsConstant && arguments.All(argument => argument.IsConstant);
        return locals.Count == 0 ? result : new Block([.. locals], [.. values], result, isConstant);

        void GiveArray(PortSyntax port, Expression argument)
        {
            var shape = Shape(port, scope);
            locals.Add(symbols.Declare(scope, Local(port.Name, null, argument, port.Rank)));
            values.Add(new ArrayValue(function.Name, locals[^1], shape, argument));
        }

        void Give(NameSyntax name, Expression value)
        {
            var local = symbols.Declare(scope, Local(name, null, value));
            if (value.Size <= LargestRepeated && IsPlain(value))
            {
                substitutes[local] = value;
                return;
            }

            locals.Add(local);
            values.Add(value);
        }
    }

    private Expression Substitute(Read read) => !substitutes.TryGetValue(read.Symbol, out var value) ? read : Spend(value.Size) ? value : Faulty;

    private bool Spend(int operations, TextSpan span = default)
    {
        if (expansion > Limits.Expansion)
            return false;
        if ((expansion += operations) <= Limits.Expansion)
            return true;
        errors.TooMuchExpansion(symbols.ExpandedCall?.Span ?? span);
        return false;
    }
}
