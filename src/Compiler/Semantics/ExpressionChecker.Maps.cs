using AlcLang.Compiler.Syntax;

namespace AlcLang.Compiler.Semantics;

/// <summary><c>interpolate</c>: its axes, its values, and a number for each axis.</summary>
internal sealed partial class ExpressionChecker
{
    private Expression Interpolate(ReferenceSyntax call, Scope scope)
    {
        var arguments = call.Arguments!;
        int count = arguments.Length / 2;
        if (arguments.Length % 2 == 0 || count is < 1 or > Limits.Axes)
        {
            errors.BadInterpolation(call.Name, arguments.Length);
            CheckInVain(arguments, scope);
            return Faulty;
        }

        var axes = Array.ConvertAll(arguments[..count], axis => Tabulated(axis, "axis", rank: 1, scope));
        var values = Tabulated(arguments[count], "values", count, scope);
        var point = Operands(arguments[(count + 1)..], scope);
        if (values is null || axes.Contains(null))
            return Faulty;
        var inputs = axes.Zip(point, (axis, input) => units.Converter.Match(axis!.Unit.Named, input, "look up {1} along an axis that holds {0}"));
        return new Interpolation(axes!, values, [.. inputs], call.Span.Start);
    }

    /// <summary>A whole array of constants, of this many indices or of one. Null after a fault.</summary>
    private Expression? Tabulated(ExpressionSyntax syntax, string role, int rank, Scope scope)
    {
        var array = syntax switch
        {
            ReferenceSyntax { Arguments: null } name => Name(name, scope, rank),
            ListSyntax list => Tabulate(list, role, rank, scope),
            _ => Faulty,
        };
        int given = RankOf(array is Block block ? block.Result : array);
        if (array is null || (array.IsConstant && (given == 1 || given == rank)))
            return array;
        errors.NotTabulated(syntax.Span, rank);
        return null;
    }

    private Block Tabulate(ListSyntax list, string role, int rank, Scope scope)
    {
        bool isNested = list.Items is [ListSyntax, ..] || list.Loop?.Ranges.Length > 1;
        var array = MadeInPlace(list, "interpolate", new Receiver(role, isNested ? rank : 1, null), [], scope);
        return new Block([array.Parameter], [array], new Read(array.Parameter, []), isConstant: true);
    }
}
