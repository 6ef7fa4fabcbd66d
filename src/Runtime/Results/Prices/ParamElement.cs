using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Results.Prices;

/// <summary>One number among a model's params.</summary>
/// <param name="Name">As results give it: <c>load</c>, <c>sag[2]</c>, <c>Wing.span</c>, <c>Beam[1].length</c>.</param>
/// <param name="Value">In its own unit.</param>
/// <param name="Unit">That unit, if it has one.</param>
/// <param name="BindWith">Binds the model with another value in its place.</param>
internal sealed record ParamElement(string Name, double Value, string? Unit, Func<double, BoundModel> BindWith)
{
    /// <summary>Each element costs bindings of the whole model, and a longer array is data rather than a choice.</summary>
    public const int MostOfOneParam = 30;

    /// <summary>The elements of the param that is set by this name; null if there are too many.</summary>
    public static ParamElement[]? AllOf(BoundModel model, string name)
    {
        var param = model.DeclaredParams[name];
        var values = param.Values;
        string? unit = model.Units.Of(param.Declaration);

        // The members of a family that agree on a param count as one, as they do when it is set.
        if (param.Indices is null && values.TrueForAll(values[0].Equals))
            return [new ParamElement(name, values[0], unit, value => Rebind([value]))];
        if (values.Count > MostOfOneParam)
            return null;
        return [.. Enumerable.Range(0, values.Count).Select(position => param.Indices is null ? OfMember(position) : OfArray(position))];

        ParamElement OfMember(int position)
        {
            int subsystem = param.Subsystems[position];
            string member = model.NameOf(subsystem, new ElementName(param.Declaration, []));
            return new ParamElement(member, values[position], unit, value => model.Rebind(new MemberSetting(name, subsystem, value)));
        }

        ParamElement OfArray(int position)
        {
            string element = new ElementName(param.Declaration, [.. param.Indices!.Tuple(position)]).ToString();
            return new ParamElement(element, values[position], unit, value => Rebind([.. values[..position], value, .. values[(position + 1)..]]));
        }

        BoundModel Rebind(double[] all) => model.Rebind(new Dictionary<string, double[]> { [name] = all });
    }
}
