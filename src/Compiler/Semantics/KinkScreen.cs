using AlcLang.Runtime.Kinks;
using AlcLang.Runtime.Model;

namespace AlcLang.Compiler.Semantics;

/// <summary>
/// Finds the kinks that remain whatever the data, and warns of them. It follows the rules of <see cref="KinkPositions"/>,
/// which has the last word on the others once signs are known. Here <see cref="Push.None"/> is a push of unknown sign.
/// </summary>
internal sealed class KinkScreen(SemanticErrors errors)
{
    // Lets and steps of functions that something reads.
    private readonly Dictionary<Symbol, Push> pushes = [];

    /// <summary>Goes backward, so that a let has heard from all its readers.</summary>
    public void Screen(IReadOnlyList<Statement> statements)
    {
        foreach (var statement in statements.Reverse())
        {
            switch (statement)
            {
                case SubsystemDefinition subsystem:
                    Screen(subsystem.Body);
                    break;
                case ObjectiveStatement objective:
                    Visit(objective.Value, objective.Maximizes ? Push.Up : Push.Down);
                    break;
                case ConstraintStatement constraint:
                    Visit(constraint);
                    break;
                case LetDefinition let:
                    Visit(let.Symbol, let.Value);
                    break;
            }
        }
    }

    private static Push Times(Push push, Expression factor) => factor switch
    {
        { IsConstant: false } => Push.Both,
        _ when push == Push.Both => push,
        Number number => push.Through(number.Value),
        _ => Push.None,
    };

    private static Push OnOperand(Apply apply, int operand, Push push) => (apply.Operation, operand) switch
    {
        (Operation.Add or Operation.Exp, _) or (Operation.Subtract, 0) => push,
        (Operation.Negate, _) or (Operation.Subtract, 1) => push.Through(-1),
        (Operation.Multiply, _) or (Operation.Divide, 0) => Times(push, apply.Children[1 - operand]),
        (Operation.If, _) when apply.Children[0].IsConstant => push,
        (Operation.Power, 0) when IsTowardZero(apply, push) => Push.None,
        _ => OnBranch(apply.Operation, push),
    };

    private static Push OnBranch(Operation operation, Push push) => operation switch
    {
        Operation.Max when !push.HasFlag(Push.Up) => Push.Down,
        Operation.Min when !push.HasFlag(Push.Down) => Push.Up,
        _ => Push.Both,
    };

    private static bool IsTowardZero(Apply power, Push push) =>
        !push.HasFlag(Push.Up) && power.Children[1] is Number { Value: >= Monotonicity.LeastExponent };

    private void Visit(ConstraintStatement constraint)
    {
        var first = constraint.Relation switch
        {
            Relation.AtMost => Push.Down,
            Relation.AtLeast => Push.Up,
            _ => Push.Both,
        };
        Visit(constraint.Sides[0], first);
        foreach (var middle in constraint.Sides[1..^1])
            Visit(middle, Push.Both);
        Visit(constraint.Sides[^1], first.Through(-1));
    }

    private void Visit(Symbol symbol, Expression value)
    {
        // A recurrence is among its own readers, and may push itself another way than the others do.
        for (Push? seen = null; pushes.TryGetValue(symbol, out var push) && push != seen; seen = push)
            Visit(value, push);
    }

    private void Visit(Expression expression, Push push)
    {
        switch (expression)
        {
            case { IsConstant: true }:
                break;
            case Read read:
                pushes[read.Symbol] = pushes.GetValueOrDefault(read.Symbol) | push;
                break;
            case Reduction reduction:
                Judge(reduction.Kink, reduction.Operation, push);
                Visit(reduction.Body, reduction.Operation == Operation.Add ? push : OnBranch(reduction.Operation, push));
                break;
            case Block block:
                Visit(block.Result, push);
                foreach (var (local, step) in block.Locals.Zip(block.Children).Reverse())
                    Visit(local, step);
                break;
            case Apply apply:
                Judge(apply.Kink, apply.Operation, push);
                for (int operand = 0; operand < apply.Children.Length; operand++)
                    Visit(apply.Children[operand], OnOperand(apply, operand, push));
                break;
            default:
                foreach (var child in expression.Children)
                    Visit(child, expression is ArrayValue or ArrayArgument or ListArgument ? push : Push.Both);
                break;
        }
    }

    private void Judge(KinkSite? kink, Operation operation, Push push)
    {
        if (kink is null)
            return;
        kink.IsRead = true;
        kink.Remains |= push.HasFlag(operation == Operation.Min ? Push.Down : Push.Up);
        if (kink.Remains)
            errors.KinkRemains(kink.Word);
    }
}
