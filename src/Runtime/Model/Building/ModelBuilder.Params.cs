namespace AlcLang.Runtime.Model;

public sealed partial class ModelBuilder
{
    /// <summary>Notes the current scalar param, and returns the value that it has in the current subsystem.</summary>
    private double Noted(string name, double value)
    {
        if (settings.Member is { } member && member.Subsystem == subsystem && member.Name == name)
            value = member.Value;
        if (!model.DeclaredParams.TryGetValue(name, out var declared))
            model.DeclaredParams.Add(name, declared = new DeclaredParam(declaration, []));
        declared.Values.Add(value);
        declared.Subsystems.Add(subsystem);
        return value;
    }
}
