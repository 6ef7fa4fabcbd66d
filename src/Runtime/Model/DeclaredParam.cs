namespace AlcLang.Runtime.Model;

/// <summary>A param that a caller can set, with the values that it was bound to.</summary>
/// <param name="Declaration">Its name in the source.</param>
/// <param name="Values">An array's elements; or a scalar's value, once for each subsystem that has it.</param>
/// <param name="Indices">Null for a scalar.</param>
internal sealed record DeclaredParam(Declaration Declaration, List<double> Values, IndexSet? Indices = null)
{
    /// <summary>For each value of a scalar, whose it is.</summary>
    public List<int> Subsystems { get; } = [];
}

/// <summary>A scalar param of one member of a family, whose other members keep their own values.</summary>
internal sealed record MemberSetting(string Name, int Subsystem, double Value);
