using System.Globalization;
using AlcLang.Runtime.Files;

namespace AlcLang.Runtime.Analyses.StandIns;


/// <summary>How finely a tool prints one output, as far as its answers have shown. That costs no call.</summary>
internal sealed class PrintedDigits
{
    // A double that was never rounded to decimals nearly always needs this many digits.
    private const int FullDigits = 14;

    // Fewer distinct values may be round by chance.
    private const int ConvincingChanges = 1;

    private int digits;
    private int finestPlace = int.MaxValue;
    private int changes;
    private double latest = double.NaN;

    public bool IsFull => digits >= FullDigits;

    public bool IsRounded => !IsFull && changes >= ConvincingChanges;

    public int Digits => digits;

    public void Observe(double value)
    {
        if (IsFull || !double.IsFinite(value) || value == 0)
            return;
        if (value != latest && !double.IsNaN(latest))
            changes++;
        latest = value;

        int own = 1;
        while (own < FullDigits && Rounded(value, own) != value)
            own++;
        digits = Math.Max(digits, own);
        finestPlace = Math.Min(finestPlace, LeadingPlace(value) + 1 - own);
    }

    /// <summary>The step between printed values near this one, whether the tool prints so many digits or so many decimals.</summary>
    public double QuantumAt(double value)
    {
        if (!IsRounded)
            return 0;
        int place = value == 0 ? finestPlace : Math.Max(finestPlace, LeadingPlace(value) + 1 - digits);
        return Math.Pow(10, place);
    }

    public void Carry(Wire wire) =>
        (digits, finestPlace, changes, latest) = (wire.Value(digits), wire.Value(finestPlace), wire.Value(changes), wire.Value(latest));

    private static int LeadingPlace(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));

    private static double Rounded(double value, int digits)
    {
        var culture = CultureInfo.InvariantCulture;
        return double.Parse(value.ToString(string.Create(culture, $"E{digits - 1}"), culture), culture);
    }
}
