namespace AlcLang.Compiler.Syntax;

/// <summary>The steps of a batch, as cures show them.</summary>
internal static class BatchForms
{
    public const string Copy = "copy \"mesh.msh\";";
    public const string Write = "write \"beam.inp\" from \"beam.template\";";
    public const string Run = "run \"program\", \"argument\" stdin \"beam.inp\";";
    public const string Read = "read stress from \"beam.dat\" after \"text\" skip 2 every 8;";
    public const string All = $"{Copy}  {Write}  {Run}  {Read}";
}
