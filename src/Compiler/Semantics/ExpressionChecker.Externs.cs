using AlcLang.Compiler.Syntax;

namespace AlcLang.Compiler.Semantics;

/// <summary>Calls of externs: the arrays that go in, and the outputs that come out. Sizes are checked once data is bound.</summary>
internal sealed partial class ExpressionChecker
{
    /// <summary>The extern whose outputs a name for this value may choose from.</summary>
    public static Symbol? AnalysisOf(Expression value) => value switch
    {
        WholeCall call => call.Analysis,
        AnalysisCall { Analysis.Members.Count: 1 } call => call.Analysis,
        OutputRead { Call: WholeCall { Analysis.Declaration: ExternSyntax { IsOneNumber: true } } call } => call.Analysis,
        _ => null,
    };

    /// <summary>The extern of which this is a call with no output chosen.</summary>
    public static Symbol? CalledAnalysis(ExpressionSyntax syntax, Scope scope) =>
        syntax is ReferenceSyntax { Arguments: not null, Member: null, Loop: null } call
        && scope.Find(call.Name.Text, isCall: true) is { Kind: SymbolKind.Extern } analysis ? analysis : null;

    /// <summary>The value of a let, which alone may be a call with all its outputs.</summary>
    public Expression ValueOrCall(LetSyntax let, Scope scope)
    {
        var declared = units.Names.Find(let.Unit);
        if (CalledAnalysis(let.Value, scope) is not { Declaration: ExternSyntax { IsOneNumber: false } } analysis)
        {
            var value = Operand(let.Value, scope);
            return declared is null
                ? value.Value
                : units.Converter.To(declared, value, $"'{let.Name.Text}'").In(KeepingPoints(declared, value.Unit));
        }

        if (let.Unit is not null)
            errors.UnitOfCall(let.Unit.Span, let.Name);
        return WholeCall(analysis, (ReferenceSyntax)let.Value, scope) ?? new WholeCall(analysis, [], 0);
    }

    /// <summary>A name in kelvin for a difference of temperatures is known to be one.</summary>
    private static ValueUnit KeepingPoints(ValueUnit declared, ValueUnit given) =>
        declared.Points is null && given.Points == 0 ? declared with { Points = 0 } : declared;

    private WholeCall? WholeCall(Symbol analysis, ReferenceSyntax call, Scope scope)
    {
        var declaration = (ExternSyntax)symbols.Use(call.Name, analysis).Declaration!;
        if (declaration.IsBroken || !HasArguments(call, declaration.Inputs.Length))
            return null;
        var arguments = call.Arguments!.Zip(declaration.Inputs, (argument, input) =>
            Argument(argument, new Receiver(input, units.Declared(input.Unit)) { Subject = $"the input '{input.Name.Text}' of '{call.Name.Text}'" }, scope));
        return new WholeCall(analysis, [.. arguments], At(call.Span));
    }

    private Expression? Analyse(Symbol analysis, ReferenceSyntax syntax, Scope scope, int rank)
    {
        if (WholeCall(analysis, syntax, scope) is not { } call)
            return null;
        if (syntax.Member is null && analysis.Members.Count != 1)
        {
            errors.NeedsOutput(syntax.Span, analysis);
            return null;
        }

        var read = syntax.Member is null
            ? Choose(call, analysis.Members.GetAt(0).Value, syntax, scope, rank)
            : Output(call, analysis, syntax.Member, scope, rank);
        return read is OutputRead { Output: var output } && analysis.Declaration is ExternSyntax { HasArrays: false }
            ? new AnalysisCall(output, call.Children, call.At)
            : read;
    }

    private Expression? Output(Expression call, Symbol analysis, ReferenceSyntax member, Scope scope, int rank)
    {
        if (analysis.Members.TryGetValue(member.Name.Text, out var output))
            return Choose(call, symbols.Use(member.Name, output), member, scope, rank);
        if (!analysis.Declaration!.IsBroken)
            errors.UnknownMember(member.Name, analysis);
        return null;
    }

    private Expression? Choose(Expression call, Symbol output, ReferenceSyntax syntax, Scope scope, int rank)
    {
        if (syntax.Arguments is not null && output.Rank > 0 && rank == 0)
        {
            errors.NeedsElement(syntax.Span, output);
            return null;
        }

        if (Part(output, syntax, scope, rank) is not Read element)
            return null;

        // A name for a call of one number is that number.
        return call is Read { Symbol.NamesCall: false } ? call : new OutputRead(call, output, element.Children, element.At);
    }
}
