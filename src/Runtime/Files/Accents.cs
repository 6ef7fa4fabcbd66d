using System.Text;

namespace AlcLang.Runtime.Files;

/// <summary>
/// Joins a letter and a combining accent into one character, so that names which look alike are alike. It covers the
/// alphabets of Europe. <see cref="string.Normalize()"/> does nothing without ICU, which the tool does not load.
/// </summary>
internal static class Accents
{
    /// <param name="text">Any text.</param>
    /// <param name="joined">Gains the offset in it of each accent that has become part of its letter.</param>
    public static string Compose(string text, List<int>? joined = null)
    {
        if (!text.AsSpan().ContainsAnyInRange('\u0300', '\u0328'))
            return text;

        var composed = new StringBuilder(text.Length);
        for (int offset = 0; offset < text.Length; offset++)
        {
            var (plain, accented) = LettersTaking(text[offset]);
            if (composed.Length > 0 && plain.IndexOf(composed[^1]) is >= 0 and var letter)
            {
                composed[^1] = accented[letter];
                joined?.Add(offset);
            }
            else
            {
                composed.Append(text[offset]);
            }
        }

        return composed.ToString();
    }

    private static (string Plain, string Accented) LettersTaking(char accent) => accent switch
    {
        '\u0300' => ("AEIOUaeiouЕИеи", "ÀÈÌÒÙàèìòùЀЍѐѝ"),
        '\u0301' => ("AEIOUYaeiouyCcLlNnRrSsZzΑΕΗΙΟΥΩαεηιουωГКгк", "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹźΆΈΉΊΌΎΏάέήίόύώЃЌѓќ"),
        '\u0302' => ("AEIOUaeiouCcGgHhJjSsWwYy", "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ"),
        '\u0303' => ("ANOanoIiUu", "ÃÑÕãñõĨĩŨũ"),
        '\u0304' => ("AaEeIiOoUu", "ĀāĒēĪīŌōŪū"),
        '\u0306' => ("AaEeGgIiOoUuУИиу", "ĂăĔĕĞğĬĭŎŏŬŭЎЙйў"),
        '\u0307' => ("CcEeGgIZz", "ĊċĖėĠġİŻż"),
        '\u0308' => ("AEIOUaeiouyYΙΥιυЕІеі", "ÄËÏÖÜäëïöüÿŸΪΫϊϋЁЇёї"),
        '\u030A' => ("AaUu", "ÅåŮů"),
        '\u030B' => ("OoUu", "ŐőŰű"),
        '\u030C' => ("CcDdEeLlNnRrSsTtZz", "ČčĎďĚěĽľŇňŘřŠšŤťŽž"),
        '\u0326' => ("SsTt", "ȘșȚț"),
        '\u0327' => ("CcGgKkLlNnRrSsTt", "ÇçĢģĶķĻļŅņŖŗŞşŢţ"),
        '\u0328' => ("AaEeIiUu", "ĄąĘęĮįŲų"),
        _ => ("", ""),
    };
}
