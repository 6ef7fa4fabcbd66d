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
        Func<int, ParamElement> elementAt = param.Indices is null ? OfMember : OfArray;
        return [.. Enumerable.Range(0, values.Count).Select(elementAt)];

        ParamElement OfMember(int position)
        {
            int subsystem = param.Subsystems[position];
            string member = model.NameOf(subsystem, new ElementName(param.Declaration, []));
            return new ParamElement(member, values[position], unit, value =>
                model.Rebind(new MemberSetting(name, subsystem, value)));
        }

        ParamElement OfArray(int position)
        {
            string element = new ElementName(param.Declaration, [.. param.Indices!.Tuple(position)]).ToString();
            return new ParamElement(element, values[position], unit, value =>
                Rebind([.. values[..position], value, .. values[(position + 1)..]]));
        }

        // A definition that is written by hand may declare a param and not let it be set.
        BoundModel Rebind(double[] all)
        {
            var other = model.Rebind(new Dictionary<string, double[]> { [name] = all });
            return other.Overrides.ContainsKey(name) ? other : throw LeftOutException.NotSettable();
        }
    }
}
