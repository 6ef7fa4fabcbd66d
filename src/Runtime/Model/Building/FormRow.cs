using System.Globalization;
using System.Text;

namespace AlcLang.Runtime.Model;

/// <summary>The numbers and texts that one use of a form of generated code reads. A long model is mostly such rows.</summary>
public sealed class FormRow
{
    private readonly double[] numbers;
    private readonly string[] texts;

    // The form's number is read as the first number. A text's place among the numbers holds its place among the texts.
    private FormRow(double[] numbers, string[] texts) => (this.numbers, this.texts) = (numbers, texts);

    /// <summary>The number of the form.</summary>
    public int Form => (int)numbers[0];

    /// <summary>Reads lists of rows. A semicolon ends each list.</summary>
    /// <param name="text">UTF-8, with a line for each row: the number of its form, and then its values as C# literals.</param>
    public static FormRow[][] Read(ReadOnlySpan<byte> text)
    {
        List<FormRow[]> lists = [];
        List<FormRow> rows = [];
        List<double> numbers = [];
        List<string> texts = [];
        while (!text.IsEmpty)
        {
            int length = 1;
            switch ((char)text[0])
            {
                case ';':
                    lists.Add([.. rows]);
                    rows.Clear();
                    break;
                case '\n' when numbers.Count > 0:
                    rows.Add(new FormRow([.. numbers], [.. texts]));
                    numbers.Clear();
                    texts.Clear();
                    break;
                case '"':
                    numbers.Add(texts.Count);
                    texts.Add(ReadText(text, out length));
                    break;
                case > ' ':
                    length = text.IndexOfAny(" \r\n"u8);
                    numbers.Add(double.Parse(text[..length], NumberStyles.Float, CultureInfo.InvariantCulture));
                    break;
            }

            text = text[length..];
        }

        return [.. lists];
    }

    /// <summary>The number in a column, counted from 0.</summary>
    public double Number(int column) => numbers[column + 1];

    /// <summary>The whole number in a column.</summary>
    public int Whole(int column) => (int)numbers[column + 1];

    /// <summary>The whole numbers in a column and all after it.</summary>
    public int[] WholesFrom(int column) => Array.ConvertAll(numbers[(column + 1)..], number => (int)number);

    /// <summary>The text in a column.</summary>
    public string Text(int column) => texts[Whole(column)];

    private static string ReadText(ReadOnlySpan<byte> literal, out int length)
    {
        const int CodeDigits = 4;
        var text = new StringBuilder();
        for (length = 1; ;)
        {
            int plain = literal[length..].IndexOfAny("\"\\"u8);
            text.Append(Encoding.UTF8.GetString(literal.Slice(length, plain)));
            length += plain + 1;
            if (literal[length - 1] == '"')
                return text.ToString();

            char escaped = (char)literal[length++];
            if (escaped == 'u')
            {
                text.Append((char)int.Parse(literal.Slice(length, CodeDigits), NumberStyles.HexNumber, CultureInfo.InvariantCulture));
                length += CodeDigits;
            }
            else
            {
                text.Append(escaped == 'n' ? '\n' : escaped);
            }
        }
    }
}
