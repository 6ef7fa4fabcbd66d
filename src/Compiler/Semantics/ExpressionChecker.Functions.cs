using AlcLang.Compiler.Syntax;

namespace AlcLang.Compiler.Semantics;

/// <summary>
/// The model's own functions. A body is checked once as if its arguments were constants, which gives the method that
/// constant calls use. A call on variables checks it again with the arguments in place, which expands it.
/// </summary>
internal sealed partial class ExpressionChecker
{
    // An argument or step up to this size is repeated wherever it is used, and so stays in its users' kernels.
    private const int LargestRepeated = 24;

    private readonly Dictionary<Symbol, Expression> substitutes = [];
    private readonly HashSet<Symbol> faultyFunctions = [];
    private TextSpan outermostCall;
    private int expansion;

    public FunctionDefinition Define(FunctionSyntax syntax)
    {
        var scope = new Scope(symbols.Top, Place.Function);
        var parameters = Array.ConvertAll(syntax.Parameters, port => symbols.Declare(scope, new Symbol(SymbolKind.Local, port.Name, syntax) { IsConstant = true }));
        List<Symbol> locals = [];
        List<Expression> values = [];
        var result = Body(syntax, scope, (step, value) =>
        {
            locals.Add(symbols.Declare(scope, Local(step.Name, step, value)));
            values.Add(value);
        });

        var body = new Block([.. locals], [.. values], result);
        var function = new Symbol(SymbolKind.Function, syntax.Name, syntax) { IsConstant = body.Children.All(part => part.IsConstant), Depth = body.Depth };
        if (syntax.IsBroken || syntax.Body.Any(statement => statement.IsBroken))
            faultyFunctions.Add(function);
        return new FunctionDefinition(symbols.Declare(symbols.Top, function), parameters, body);
    }

    private static Symbol Local(NameSyntax name, LetSyntax? step, Expression value) =>
        new(SymbolKind.Local, name, step) { IsConstant = value.IsConstant, Analysis = AnalysisOf(value) };

    private static bool IsPlain(Expression value) => value is Number or Read or Call or Apply && value.Children.All(IsPlain);

    private Expression Body(FunctionSyntax function, Scope scope, Action<LetSyntax, Expression> addStep)
    {
        Expression? result = null;
        bool wasSilent = errors.Bag.IsSilent;
        foreach (var statement in function.Body)
        {
            errors.Bag.IsSilent = wasSilent || statement.IsBroken;
            if (result is null && statement is LetSyntax { Indexing: null } step)
                addStep(step, ValueOrCall(step.Value, scope));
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

    private Expression CallFunction(Symbol function, ReferenceSyntax call, Expression[] arguments, Scope caller)
    {
        var syntax = (FunctionSyntax)function.Declaration!;
        if (faultyFunctions.Contains(function) || !HasArguments(call, syntax.Parameters.Length))
            return Faulty;
        if (function.IsConstant && arguments.All(argument => argument.IsConstant))
            return new Call(function, arguments);

        bool wasExpanding = symbols.IsExpanding;
        (outermostCall, symbols.IsExpanding) = (wasExpanding ? outermostCall : call.Span, true);
        var expanded = Expand(syntax, arguments, new Scope(symbols.Top, Place.Function) { Horizon = function.Ordinal, IndexCount = caller.IndexCount });
        symbols.IsExpanding = wasExpanding;
        return expanded;
    }

    private Expression Expand(FunctionSyntax function, Expression[] arguments, Scope scope)
    {
        if (!Spend(function.Body.Length))
            return Faulty;
        List<Symbol> locals = [];
        List<Expression> values = [];
        for (int i = 0; i < arguments.Length; i++)
            Give(function.Parameters[i].Name, arguments[i]);
        var result = Body(function, scope, (step, value) => Give(step.Name, value));
        return locals.Count == 0 ? result : new Block([.. locals], [.. values], result);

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

    /// <summary>Where an operation is said to be when its evaluation fails: within a function, at the model's call of it.</summary>
    private int At(TextSpan span) => symbols.IsExpanding ? outermostCall.Start : span.Start;

    private bool Spend(int operations, TextSpan span = default)
    {
        if (expansion > Limits.Expansion)
            return false;
        if ((expansion += operations) <= Limits.Expansion)
            return true;
        errors.TooMuchExpansion(symbols.IsExpanding ? outermostCall : span);
        return false;
    }
}
