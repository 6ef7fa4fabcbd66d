using AlcLang.Runtime.Diagnostics;
using static System.FormattableString;

namespace AlcLang.Runtime.Numerics.Functions;

/// <summary>Says where in the source a tape lost its value or derivatives, and at what point.</summary>
internal static class UndefinedPoint
{
    private const int MostValues = 6;
    private const int LongestExcerpt = 120;

    public static string Describe(TapeEvaluator evaluator, SourceText source, Func<int, string> nameOfVariable, Func<int, double> originOf)
    {
        var tape = evaluator.Tape;
        int root = tape.Rows.Prepend(tape.Objective).FirstOrDefault(slot => !double.IsFinite(evaluator.Values[slot]), -1);
        int culprit = root >= 0 ? Origin(evaluator, root) : WithoutDerivatives(evaluator);
        var variables = VariablesBehind(tape, culprit);
        string point = string.Join(", ", variables.Take(MostValues).Select(variable => $"{nameOfVariable(variable)} = {Quote(evaluator.Values[variable], originOf(variable))}"));
        string where = variables.Count == 0 ? "" : $" at {point}{(variables.Count > MostValues ? ", ..." : "")}";
        var slot = tape.Slots[culprit];
        if (slot.Kind != SlotKind.Kernel)
            return $"{source.Path}: an objective or constraint has no finite value{where}.";

        var (file, number) = source.FindLine(slot.Line);
        string line = file.Source.Text.Split('\n').ElementAtOrDefault(number - 1)?.Trim() ?? "";
        string excerpt = line.Length > LongestExcerpt ? line[..LongestExcerpt] + " ..." : line;
        string reason = tape.Kernels[slot.Subject].LastFailure is { } failure ? $" The analysis said: {failure}" : "";
        return Invariant($"{file.Source.Path}({number}): `{excerpt}` has no finite {(root >= 0 ? "value" : "derivative")}{where}.{reason}");
    }

    /// <summary>Six digits would show no more than the origin of a variable that has one.</summary>
    private static string Quote(double value, double origin) => origin == 0 ? Invariant($"{value:G6}") : Invariant($"{origin + value:G14}");

    /// <summary>Follows values that are not finite down to the first.</summary>
    private static int Origin(TapeEvaluator evaluator, int slot)
    {
        for (int next = slot; next >= 0;)
        {
            slot = next;
            next = evaluator.Tape.OperandsOf(evaluator.Tape.Slots[slot]).ToArray().FirstOrDefault(operand => !double.IsFinite(evaluator.Values[operand]), -1);
        }

        return slot;
    }

    private static int WithoutDerivatives(TapeEvaluator evaluator)
    {
        int first = Array.FindIndex(evaluator.Tape.Slots, slot => evaluator.Partials.Skip(slot.FirstEdge).Take(slot.Edges).Any(partial => !double.IsFinite(partial)));
        return first >= 0 ? first : evaluator.FirstInfiniteCurvature() is var curved and >= 0 ? curved : evaluator.Tape.Objective;
    }

    private static List<int> VariablesBehind(Tape tape, int culprit)
    {
        bool[] behind = new bool[tape.Slots.Length];
        behind[culprit] = true;
        for (int slot = culprit; slot >= 0; slot--)
        {
            foreach (int operand in behind[slot] ? tape.OperandsOf(tape.Slots[slot]) : [])
                behind[operand] = true;
        }

        return [.. Enumerable.Range(0, tape.DeclaredVariables).Where(variable => behind[variable])];
    }
}
