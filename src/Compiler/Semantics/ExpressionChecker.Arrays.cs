using AlcLang.Compiler.Syntax;

namespace AlcLang.Compiler.Semantics;

/// <summary>Arrays as arguments, named or made in place. Their sizes are checked once data is bound.</summary>
internal sealed partial class ExpressionChecker
{
    /// <summary>The values of a let that lists them.</summary>
    public ArrayValue Listed(LetSyntax let, ListSyntax list, Loop loop, Scope scope)
    {
        var ranges = let.Indexing!.Ranges;
        bool IsIndex(string name) => ranges.Any(range => range.Index?.Text == name);
        if (loop.Filter is not null || ranges.Any(range => range.First.Mentions(IsIndex) || range.Last.Mentions(IsIndex)))
            errors.UnevenList(let.Indexing.Span, let.Name);
        return MadeInPlace(list, let.Name.Text, new Receiver(let.Name.Text, ranges.Length, units.Names.Find(let.Unit)), loop.Ranges, scope);
    }

    private static int RankOf(Expression? value) => value switch
    {
        Read { Indices.IsEmpty: true } read => read.Symbol.Rank,
        OutputRead { Indices: [] } read => read.Output.Rank,
        _ => 0,
    };

    /// <summary>A number or an array, as its receiver takes it.</summary>
    private Expression Argument(ExpressionSyntax syntax, Receiver receiver, Scope scope)
    {
        var argument = Argument(syntax, receiver, receiver.Rank, scope);
        return argument is ListArgument ? argument.In(receiver.Unit ?? (receiver.HasUnknown ? ValueUnit.Unknown : ValueUnit.Any)) : argument;
    }

    private Expression Argument(ExpressionSyntax syntax, Receiver receiver, int rank, Scope scope)
    {
        if (rank == 0)
            return Fit(Operand(syntax, scope), receiver);
        if (!(symbols.IsExpanding ? Spend(1) : CountWritten(syntax)))
            return receiver.Refuse();
        if (syntax is ListSyntax list)
            return list.Loop is null ? Listed(list, receiver, rank, scope) : Comprehension(list, receiver, rank, scope);

        var array = syntax switch
        {
            ReferenceSyntax { Arguments: null } name => Name(name, scope, rank),
            ReferenceSyntax { Loop: null } call when scope.Find(call.Name.Text, isCall: true) is { Kind: SymbolKind.Extern } analysis =>
                Analyse(analysis, call, scope, rank),
            _ => Faulty,
        };
        if (RankOf(array) == rank)
            return Fit(new Operand(new ArrayArgument(array!, At(syntax.Span)), syntax.Span), receiver);
        if (array is not null)
            errors.NotAnArray(syntax.Span, receiver.Name, rank);
        return receiver.Refuse();
    }

    /// <summary>Converts an item to the receiver's unit. If that has none, the first item gives it one.</summary>
    private Expression Fit(Operand item, Receiver receiver)
    {
        receiver.HasUnknown |= item.Unit.Fit == UnitFit.Unknown;
        if (receiver.IsDeclared)
            return units.Converter.To(receiver.Unit!, item, receiver.Subject);
        if (receiver.Unit is null && item.Unit.Fit != UnitFit.Exact)
            return item.Value;
        var value = units.Converter.Match(receiver.Unit ?? item.Unit, item, UnitAlgebra.Listing);
        receiver.Unit = value.Unit;
        return value;
    }

    private ListArgument Listed(ListSyntax list, Receiver receiver, int rank, Scope scope) =>
        new(Array.ConvertAll(list.Items, item => Argument(item, receiver, rank - 1, scope)), null, At(list.Span));

    /// <summary>Each range makes one level of the array. An input of one index takes all the turns in a row.</summary>
    private Expression Comprehension(ListSyntax list, Receiver receiver, int rank, Scope scope)
    {
        var inner = scope.Inner();
        var loop = Loop(list.Loop, inner)!;
        int at = At(list.Span), levels = rank == 1 ? 1 : loop.Ranges.Length;
        if (list.Items.Length != 1)
            errors.LoopInValues(list.Loop!.Span);
        else if (levels > rank)
            errors.NotAnArray(list.Span, receiver.Name, rank);
        if (list.Items.Length != 1 || levels > rank || levels == 0)
            return receiver.Refuse();

        var item = Argument(list.Items[0], receiver, rank - levels, inner);
        var array = new ListArgument([item], loop with { Ranges = loop.Ranges[(levels - 1)..] }, at);
        for (int level = levels - 2; level >= 0; level--)
            array = new ListArgument([array], new Loop([loop.Ranges[level]], null), at);
        return array;
    }

    private ArrayValue MadeInPlace(ListSyntax list, string owner, Receiver receiver, LoopRange[] ranges, Scope scope)
    {
        var items = Argument(list, receiver, scope);
        return new ArrayValue(owner, Local(new NameSyntax(receiver.Name, list.Span), null, items, receiver.Rank), ranges, items);
    }

    private Expression Misplaced(ListSyntax list)
    {
        errors.ListAsNumber(list.Span);
        return Faulty;
    }

    /// <summary>What takes a number or an array, such as a function's parameter, while one value for it is checked.</summary>
    private sealed class Receiver(string name, int rank, ValueUnit? declared)
    {
        public Receiver(PortSyntax port, ValueUnit? declared)
            : this(port.Name.Text, port.Rank, declared)
        {
        }

        public string Name => name;

        /// <summary>What a message calls it. An input often has the name of the variable that is passed to it.</summary>
        public string Subject { get; init; } = $"'{name}'";

        public int Rank => rank;

        public bool IsDeclared { get; } = declared is not null;

        public ValueUnit? Unit { get; set; } = declared;

        /// <summary>Whether some item's unit is not known.</summary>
        public bool HasUnknown { get; set; }

        public Expression Refuse()
        {
            HasUnknown = true;
            return Faulty;
        }
    }
}
