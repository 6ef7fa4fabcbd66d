namespace AlcLang.Compiler.Emit.Tabulated;

/// <summary>Keeps a statement's outermost variables in slots, so that each of its outermost C# statements can stand alone.</summary>
internal sealed class SlotLocals(Names members, CodeWriter statement, Slots slots) : Locals(members)
{
    private int namedAtLine;

    public override string Take(string name)
    {
        // Each piece names its indices afresh, or else the loops of a long sum would differ in their suffixes.
        if (statement.IsOutermost && namedAtLine != statement.LineCount)
        {
            namedAtLine = statement.LineCount;
            FreeNames();
        }

        return base.Take(name);
    }

    public override string Declare(CodeWriter code, string type, string name, string value)
    {
        if (code != statement || !code.IsOutermost)
            return base.Declare(code, type, name, value);
        string slot = slots.Lend(type);
        code.Line($"{slot} = {value};");
        return slot;
    }
}
