namespace AlcLang.Compiler.Emit;

/// <summary>The local variables of one statement or function.</summary>
/// <param name="members">The names that the class has taken.</param>
internal class Locals(Names members)
{
    private Names names = new(members);

    public virtual string Take(string name) => names.Take(name);

    /// <summary>Writes a new variable with its value, and returns the C# that names it.</summary>
    public virtual string Declare(CodeWriter code, string type, string name, string value)
    {
        string local = Take(name);
        code.Line($"{type} {local} = {value};");
        return local;
    }

    protected void FreeNames() => names = new Names(members);
}
