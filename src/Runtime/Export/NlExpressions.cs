using System.Diagnostics;
using System.Globalization;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Export;

/// <summary>Writes expressions in the prefix form of a .nl file.</summary>
/// <param name="model">The model.</param>
/// <param name="export">Its rows and formulas.</param>
/// <param name="defined">The nodes that are named rather than written out.</param>
/// <param name="numbers">For each node that is a variable or a defined variable, its number in the file.</param>
/// <param name="file">Where the lines go.</param>
internal sealed class NlExpressions(BoundModel model, ExportGraph export, DefinedVariables defined, int[] numbers, TextWriter file)
{
    private const int SumOfList = 54;

    public void Line(FormattableString line)
    {
        file.Write(line.ToString(CultureInfo.InvariantCulture));
        file.Write('\n');
    }

    /// <summary>The nonlinear part of a sum, with a constant.</summary>
    public void WriteNonlinear(FlatSum sum, double constant) => WriteSum(sum.Nonlinear, constant);

    /// <summary>A node's own expression, even if it has a number.</summary>
    public void WriteDefinition(int node)
    {
        if (model.Graph.KindOf(node) == NodeKind.Kernel)
        {
            WriteStep(node, export.FormulaOf(node), export.FormulaOf(node).Length - 1);
            return;
        }

        var sum = export.SumAt(node);
        WriteSum([.. sum.Linear.Select(term => (model.Variables[term.Variable].Node, term.Coefficient)), .. sum.Nonlinear], sum.Constant);
    }

    private static int CodeOf(Operation operation) => operation switch
    {
        Operation.Add => 0,
        Operation.Subtract => 1,
        Operation.Multiply => 2,
        Operation.Divide => 3,
        Operation.Power => 5,
        Operation.Min => 11,
        Operation.Max => 12,
        Operation.Abs => 15,
        Operation.Negate => 16,
        Operation.Or => 20,
        Operation.And => 21,
        Operation.Less => 22,
        Operation.LessOrEqual => 23,
        Operation.Equal => 24,
        Operation.GreaterOrEqual => 28,
        Operation.Greater => 29,
        Operation.NotEqual => 30,
        Operation.Not => 34,
        Operation.If => 35,
        Operation.Tanh => 37,
        Operation.Tan => 38,
        Operation.Sqrt => 39,
        Operation.Sinh => 40,
        Operation.Sin => 41,
        Operation.Log10 => 42,
        Operation.Log => 43,
        Operation.Exp => 44,
        Operation.Cosh => 45,
        Operation.Cos => 46,
        Operation.Atan2 => 48,
        Operation.Atan => 49,
        Operation.Asin => 51,
        Operation.Acos => 53,
        _ => throw new UnreachableException(),
    };

    private void WriteOperator(Operation operation) => Line($"o{CodeOf(operation)}");

    private void WriteSum((int Node, double Coefficient)[] terms, double constant)
    {
        bool hasConstant = constant != 0 || terms.Length == 0;
        int count = terms.Length + (hasConstant ? 1 : 0);
        if (count == 2)
            WriteOperator(Operation.Add);
        else if (count > 2)
            Line($"o{SumOfList}\n{count}");
        foreach (var (node, coefficient) in terms)
        {
            if (coefficient == -1)
                WriteOperator(Operation.Negate);
            else if (coefficient != 1)
                Line($"o{CodeOf(Operation.Multiply)}\nn{coefficient}");
            WriteNode(node);
        }

        if (hasConstant)
            Line($"n{constant}");
    }

    private void WriteNode(int node)
    {
        if (model.Graph.KindOf(node) == NodeKind.Variable || defined.Contains(node))
            Line($"v{numbers[node]}");
        else
            WriteDefinition(node);
    }

    private void WriteStep(int node, FormulaStep[] steps, int index)
    {
        switch (steps[index])
        {
            case { Operation: Operation.Input } input:
                WriteNode(model.Graph.OperandsOf(node)[(int)input.Value]);
                break;
            case { Operation: Operation.Constant } constant:
                Line($"n{model.Graph.NumbersOf(node)[(int)constant.Value]}");
                break;
            case { Operation: Operation.Number } number:
                Line($"n{number.Value}");
                break;
            case { Operation: Operation.Power, Operands: [int radicand, int exponent] } when steps[exponent] is { Operation: Operation.Number, Value: 0.5 }:
                WriteOperator(Operation.Sqrt);
                WriteStep(node, steps, radicand);
                break;
            case var step:
                WriteOperator(step.Operation);
                if (step.Operation is Operation.Min or Operation.Max)
                    Line($"{step.Operands.Length}");
                foreach (int operand in step.Operands)
                    WriteStep(node, steps, operand);
                break;
        }
    }
}
