namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>
/// Finds out whether a tool rounds a whole number or looks up a catalogue value. Its slope by that is then zero, so a
/// relaxation would take any value for the best.
/// </summary>
internal sealed class PlateauCheck(StandIn standIn)
{
    // Where an input has no bound, the far point is this many sizes away, and past the next whole number.
    private const double OpenReach = 2;

    private readonly Sample centre = standIn.Centre!;

    /// <summary>One call for each such input by which some output is level. The slopes are void if that output differs there.</summary>
    public Purchase? Plan()
    {
        int[] inputs = [.. Enumerable.Range(0, centre.Inputs.Length).Where(input => standIn.Site.Inputs[input].Choice is not null && LevelOutputs(input).Any())];
        if (inputs.Length == 0)
            return null;
        return new Purchase([.. inputs.Select(input => new Action(() => OutputsFarAlong(input)))], Judge, ChangesSlopes: false);

        Purchase? Judge() => Array.Exists(inputs, IsOnPlateau) ? new Purchase([], () => null, ChangesSlopes: true) : null;
    }

    private bool IsOnPlateau(int input) => LevelOutputs(input).Any(output => OutputsFarAlong(input)[output] != centre.Outputs[output]);

    private IEnumerable<int> LevelOutputs(int input) => standIn.LiveOutputs.Where(output => centre.SlopeOf(output, input) is { IsMeasured: true, Value: 0 });

    private double[] OutputsFarAlong(int input)
    {
        var (range, here) = (standIn.Site.Inputs[input], centre.Inputs[input]);
        double end = range.Upper - here >= here - range.Lower ? range.Upper : range.Lower;
        double[] point = [.. centre.Inputs];
        point[input] = double.IsFinite(end) ? end : here + Math.Sign(end) * OpenReach * Math.Max(1, standIn.Sizes[input]);
        return standIn.Call(point).Outputs;
    }
}
