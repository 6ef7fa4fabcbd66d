using AlcLang.Compiler.Syntax;
using AlcLang.Runtime.Kinks;
using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Semantics;

internal sealed partial class ExpressionChecker
{
    private Expression Invoke(ReferenceSyntax call, Scope scope)
    {
        string name = call.Name.Text;
        var syntax = call.Arguments!;
        var callee = scope.Find(name, isCall: true);
        if (call.Member is not null && callee is { Kind: SymbolKind.Function } or null && (callee is not null || Builtins.IsCallable(name)))
            errors.HasNoMembers(call.Member.Name, name);
        if (callee is null && (name is "sum" or "prod" || (name is "min" or "max" && call.Loop is not null)))
            return Reduce(call, scope);
        if (call.Loop is not null)
        {
            errors.NotAReduction(call.Name);
            return Faulty;
        }

        if (callee is null && name == "rows")
            return HasArguments(call, 1) ? Rows(syntax[0], scope) : Faulty;
        if (callee is null && name == "interpolate")
            return Interpolate(call, scope);

        if (callee is { Kind: SymbolKind.Extern })
            return Analyse(callee, call, scope, rank: 0) ?? Faulty;
        if (callee is not null)
            return CallFunction(symbols.Use(call.Name, callee), call, scope);
        if (Builtins.Functions.TryGetValue(name, out var operation))
            return Builtin(operation, call, scope);
        CheckInVain(syntax, scope);
        if (symbols.Resolve(call.Name, scope) is { } symbol)
            errors.NotCallable(call.Name, symbol);
        return Faulty;
    }

    private bool HasArguments(ReferenceSyntax call, int count)
    {
        if (call.Arguments!.Length != count)
            errors.WrongArity(call.Name, count, call.Arguments.Length);
        return call.Arguments.Length == count;
    }

    /// <summary>Checks the arguments of a call that is at fault, any of which may be an array, for faults of their own.</summary>
    private void CheckInVain(ExpressionSyntax[] arguments, Scope scope)
    {
        foreach (var argument in arguments.Where(argument => argument is not ListSyntax))
            _ = argument is ReferenceSyntax { Arguments: null } name ? Name(name, scope, rank: 1) : Value(argument, scope);
    }

    private Expression Builtin(Operation operation, ReferenceSyntax call, Scope scope)
    {
        bool isExtreme = operation is Operation.Min or Operation.Max;
        if (isExtreme && call.Arguments is [ListSyntax or ReferenceSyntax { Arguments: null, Indices: [] }])
        {
            errors.ReductionWithoutLoop(call.Name);
            return Faulty;
        }

        var given = Operands(call.Arguments!, scope);
        if (!HasArguments(call, isExtreme ? Math.Max(2, given.Length) : operation is Operation.Atan2 or Operation.Mod ? 2 : 1))
            return Faulty;
        var (arguments, unit) = units.Algebra.Function(operation, call.Name.Text, given);
        var result = isExtreme
            ? Join(arguments, Array.ConvertAll(arguments, _ => operation), 0, arguments.Length, isInverted: false, At(call.Span))
            : new Apply(operation, At(call.Span), arguments);
        result = MarkKink(result, operation, call.Name).In(unit);
        return operation is Operation.Floor or Operation.Ceil or Operation.Mod ? RequireConstant(result, call.Span, $"what '{call.Name.Text}' takes") : result;
    }

    private Expression MarkKink(Expression result, Operation operation, NameSyntax word)
    {
        if (!result.IsConstant && operation is Operation.Abs or Operation.Min or Operation.Max && !errors.Bag.IsSilent)
            result.Kink = new KinkSite(word, warns: !errors.Bag.IsAllowed(KinkWarnings.Code, word.Span));
        return result;
    }

    private Expression Reduce(ReferenceSyntax call, Scope scope)
    {
        if (call.Loop is null || call.Arguments!.Length != 1)
        {
            errors.ReductionWithoutLoop(call.Name);
            return Faulty;
        }

        var operation = call.Name.Text switch { "sum" => Operation.Add, "prod" => Operation.Multiply, var name => Builtins.Functions[name] };
        var inner = scope.Inner();
        var loop = Loop(call.Loop, inner)!;
        var (body, unit) = units.Algebra.Function(operation, call.Name.Text, [Operand(call.Arguments[0], inner)]);
        return MarkKink(new Reduction(operation, loop, body[0], At(call.Span)), operation, call.Name).In(unit);
    }

    private Expression Rows(ExpressionSyntax argument, Scope scope)
    {
        if (argument is ReferenceSyntax { Indices: [], Arguments: null, Member: null } reference)
        {
            switch (symbols.Resolve(reference.Name, scope))
            {
                case null:
                    return Faulty;
                case { Kind: SymbolKind.Table } table:
                    return new Read(table, []);
            }
        }

        errors.WrongKind(argument.Span, "a table", "declare one with: table bus = csv(\"bus.csv\");");
        return Faulty;
    }
}
