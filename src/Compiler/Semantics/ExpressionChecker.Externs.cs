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

    /// <summary>The value of a let, which alone may be a call with all its outputs.</summary>
    public Expression ValueOrCall(ExpressionSyntax syntax, Scope scope) =>
        syntax is ReferenceSyntax { Arguments: not null, Member: null, Loop: null } call
        && scope.Find(call.Name.Text, isCall: true) is { Kind: SymbolKind.Extern, Declaration: ExternSyntax { IsOneNumber: false } } analysis
            ? WholeCall(analysis, call, scope) ?? new WholeCall(analysis, [], 0)
            : Value(syntax, scope);

    private static int RankOf(Expression? value) => value switch
    {
        Read { Indices.IsEmpty: true } read => read.Symbol.Rank,
        OutputRead { Indices: [] } read => read.Output.Rank,
        _ => 0,
    };

    private WholeCall? WholeCall(Symbol analysis, ReferenceSyntax call, Scope scope)
    {
        var declaration = (ExternSyntax)symbols.Use(call.Name, analysis).Declaration!;
        if (declaration.IsBroken || !HasArguments(call, declaration.Inputs.Length))
            return null;
        var arguments = call.Arguments!.Zip(declaration.Inputs, (argument, input) =>
            Argument(argument, input.Name, input.Indexing?.Ranges.Length ?? 0, scope));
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

    private Expression Argument(ExpressionSyntax syntax, NameSyntax input, int rank, Scope scope)
    {
        if (rank == 0)
            return Value(syntax, scope);
        if (!(symbols.IsExpanding ? Spend(1) : CountWritten(syntax)))
            return Faulty;
        if (syntax is ListSyntax list)
            return list.Loop is null ? Listed(list, input, rank, scope) : Comprehension(list, input, rank, scope);

        var array = syntax switch
        {
            ReferenceSyntax { Arguments: null } name => Name(name, scope, rank),
            ReferenceSyntax { Loop: null } call when scope.Find(call.Name.Text, isCall: true) is { Kind: SymbolKind.Extern } analysis =>
                Analyse(analysis, call, scope, rank),
            _ => Faulty,
        };
        if (RankOf(array) == rank)
            return new ArrayArgument(array!, syntax.Span.Start);
        if (array is not null)
            errors.NotAnArray(syntax.Span, input, rank);
        return Faulty;
    }

    private ListArgument Listed(ListSyntax list, NameSyntax input, int rank, Scope scope) =>
        new(Array.ConvertAll(list.Items, item => Argument(item, input, rank - 1, scope)), null, list.Span.Start);

    /// <summary>Each range makes one level of the array. An input of one index takes all the turns in a row.</summary>
    private Expression Comprehension(ListSyntax list, NameSyntax input, int rank, Scope scope)
    {
        var inner = scope.Inner();
        var loop = Loop(list.Loop, inner)!;
        int at = list.Span.Start, levels = rank == 1 ? 1 : loop.Ranges.Length;
        if (list.Items.Length != 1)
            errors.LoopInValues(list.Loop!.Span);
        else if (levels > rank)
            errors.NotAnArray(list.Span, input, rank);
        if (list.Items.Length != 1 || levels > rank || levels == 0)
            return Faulty;

        var item = Argument(list.Items[0], input, rank - levels, inner);
        var array = new ListArgument([item], loop with { Ranges = loop.Ranges[(levels - 1)..] }, at);
        for (int level = levels - 2; level >= 0; level--)
            array = new ListArgument([array], new Loop([loop.Ranges[level]], null), at);
        return array;
    }

    private Number Misplaced(ListSyntax list)
    {
        errors.ListAsNumber(list.Span);
        return Faulty;
    }
}
