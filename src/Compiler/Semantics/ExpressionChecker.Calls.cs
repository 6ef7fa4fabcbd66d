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
        if (callee is null && name is "sum" or "prod")
            return Reduce(call, scope);
        if (call.Loop is not null)
        {
            errors.NotAReduction(call.Name);
            return Faulty;
        }

        if (callee is null && name == "rows")
            return HasArguments(call, 1) ? Rows(syntax[0], scope) : Faulty;
        if (callee is null && name == "interpolate")
            return HasArguments(call, 3) ? new Interpolation(WholeArray(syntax[0], scope), WholeArray(syntax[1], scope), Value(syntax[2], scope), call.Span.Start) : Faulty;

        if (callee is { Kind: SymbolKind.Extern })
            return Analyse(callee, call, scope, rank: 0) ?? Faulty;

        var arguments = Array.ConvertAll(syntax, argument => Value(argument, scope));
        if (callee is not null)
            return CallFunction(symbols.Use(call.Name, callee), call, arguments, scope);
        if (Builtins.Functions.TryGetValue(name, out var operation))
            return Builtin(operation, call, arguments);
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

    private Expression Builtin(Operation operation, ReferenceSyntax call, Expression[] arguments)
    {
        bool isExtreme = operation is Operation.Min or Operation.Max;
        if (!HasArguments(call, isExtreme ? Math.Max(2, arguments.Length) : operation is Operation.Atan2 or Operation.Mod ? 2 : 1))
            return Faulty;
        var result = isExtreme
            ? Join(arguments, Array.ConvertAll(arguments, _ => operation), 0, arguments.Length, isInverted: false, At(call.Span))
            : new Apply(operation, At(call.Span), arguments);
        if (result is Apply { IsConstant: false, Operation: Operation.Abs or Operation.Min or Operation.Max } kink && !errors.Bag.IsSilent)
            kink.Kink = new KinkSite(call.Name, warns: !errors.Bag.IsAllowed(KinkWarnings.Code, call.Name.Span));
        return operation is Operation.Floor or Operation.Ceil or Operation.Mod ? RequireConstant(result, call.Span, $"what '{call.Name.Text}' takes") : result;
    }

    private Expression Reduce(ReferenceSyntax call, Scope scope)
    {
        if (call.Loop is null || call.Arguments!.Length != 1)
        {
            errors.ReductionWithoutLoop(call.Name);
            return Faulty;
        }

        var inner = scope.Inner();
        var loop = Loop(call.Loop, inner)!;
        return new Reduction(call.Name.Text == "prod", loop, Value(call.Arguments[0], inner), At(call.Span));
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
