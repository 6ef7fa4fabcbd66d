using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace AlcLang.Report.Markup;

/// <summary>Markup. In <c>Html.Of($"...")</c> every hole is escaped unless it is itself markup, so text stays text.</summary>
internal readonly struct Html
{
    private readonly string? markup;

    private Html(string markup) => this.markup = markup;

    public static Html Empty => default;

    public bool IsEmpty => string.IsNullOrEmpty(markup);

    public static Html Of(Template template) => new(template.ToString());

    /// <summary>Markup that holds no word of the user's: our own resources, and plots of numbers.</summary>
    public static Html Trusted(string markup) => new(markup);

    public override string ToString() => markup ?? "";

    [InterpolatedStringHandler]
    public readonly struct Template(int literalLength, int formattedCount)
    {
        private readonly StringBuilder text = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string literal) => text.Append(literal);

        public void AppendFormatted(Html html) => text.Append(html.markup);

        public void AppendFormatted(IEnumerable<Html> parts) => text.AppendJoin("", parts);

        /// <summary>Writes a coordinate.</summary>
        public void AppendFormatted(double number) => text.Append(number.ToString("0.#", CultureInfo.InvariantCulture));

        public void AppendFormatted(string? words)
        {
            foreach (char character in words ?? "")
            {
                if (character is '<' or '>' or '&' or '"' or '\'' or '\n' or '\t')
                    text.Append(CultureInfo.InvariantCulture, $"&#{(int)character};");
                else
                    text.Append(char.IsControl(character) ? ' ' : character);
            }
        }

        public override string ToString() => text.ToString();
    }
}
