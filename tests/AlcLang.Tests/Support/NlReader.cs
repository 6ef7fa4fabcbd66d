using System.Globalization;

namespace AlcLang.Tests.Support;

/// <summary>
/// Evaluates the nonlinear part of a .nl file's objective as AMPL's reader does: first every defined variable, and of
/// <c>if</c>, <c>and</c> and <c>or</c> only the operands that decide. An operation without a finite result throws.
/// </summary>
internal sealed class NlReader(string file, double[] point)
{
    private readonly Queue<string> lines = new(file.Split('\n'));
    private readonly List<double> values = [.. point];

    public double Objective()
    {
        for (string line; (line = lines.Dequeue())[0] != 'O';)
        {
            if (line[0] == 'V')
                values.Add(Next(isTaken: true));
        }

        return Next(isTaken: true);
    }

    private double Next(bool isTaken)
    {
        string line = lines.Dequeue();
        double number = double.Parse(line[1..], CultureInfo.InvariantCulture);
        double value = line[0] switch
        {
            'n' => number,
            'v' => values[(int)number],
            _ => Apply((int)number, isTaken),
        };
        return !isTaken || double.IsFinite(value) ? value : throw new ArithmeticException($"{line} has no value");
    }

    private double Apply(int code, bool isTaken)
    {
        if (code == 54)
            return Enumerable.Range(0, int.Parse(lines.Dequeue(), CultureInfo.InvariantCulture)).Sum(_ => Next(isTaken));

        double first = Next(isTaken);
        return code switch
        {
            0 => first + Next(isTaken),
            1 => first - Next(isTaken),
            2 => first * Next(isTaken),
            3 => first / Next(isTaken),
            5 => Math.Pow(first, Next(isTaken)),
            16 => -first,
            20 => Next(isTaken && first == 0) != 0 || first != 0 ? 1 : 0,
            21 => Next(isTaken && first != 0) != 0 && first != 0 ? 1 : 0,
            22 => first < Next(isTaken) ? 1 : 0,
            29 => first > Next(isTaken) ? 1 : 0,
            35 => (Next(isTaken && first != 0), Next(isTaken && first == 0)) is var (yes, no) && first != 0 ? yes : no,
            39 => Math.Sqrt(first),
            41 => Math.Sin(first),
            43 => Math.Log(first),
            _ => throw new NotSupportedException($"o{code}"),
        };
    }
}
