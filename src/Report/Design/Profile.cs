using AlcLang.Report.Charts;
using AlcLang.Report.Markup;

namespace AlcLang.Report.Design;

/// <summary>One element of an array or family, with the bound that it lies on.</summary>
internal readonly record struct Element(IndexedName Name, double Value, double Bound = double.NaN, bool IsDiscrete = false);

/// <summary>The elements that one chart shows. They have one declaration, and so one unit.</summary>
/// <param name="Elements">In the order of their indices.</param>
/// <param name="Shape">How they are laid out.</param>
/// <param name="Along">The positions of the indices that vary.</param>
internal sealed record Profile(List<Element> Elements, ProfileShape Shape, params int[] Along)
{
    public string Name => Elements[0].Name.Over(Along);

    public ValueRange Range => new(Elements.Min(element => element.Value), Elements.Max(element => element.Value));
}

internal enum ProfileShape
{
    /// <summary>Along one index.</summary>
    Line,

    /// <summary>The arrays of a family's members, one after the other.</summary>
    EndToEnd,

    /// <summary>Over two long indices.</summary>
    Map,

    /// <summary>In the order of their names, since their indices fill no grid.</summary>
    List,
}
