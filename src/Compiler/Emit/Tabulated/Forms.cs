namespace AlcLang.Compiler.Emit.Tabulated;

/// <summary>The distinct shapes among pieces of code. Each is compiled once, and a piece is a row of the literals that vary.</summary>
internal sealed class Forms
{
    // Compiling a method has a fixed cost, and then costs more than in proportion to its length.
    private const int FormsPerMethod = 16;

    private readonly OrderedDictionary<string, Form> forms = [];

    /// <summary>Takes in a piece. Its row is known once all are in.</summary>
    /// <param name="piece">The code.</param>
    /// <param name="comment">Says where it came from; asked only if its shape is new.</param>
    public Use Add(Piece piece, Func<string> comment)
    {
        if (!forms.TryGetValue(piece.Shape, out var form))
            forms.Add(piece.Shape, form = new Form(forms.Count, piece, comment()));
        for (int i = 0; i < piece.Literals.Length; i++)
            form.Varies[i] |= piece.Literals[i] != form.First.Literals[i];
        return new Use(form, piece.Literals);
    }

    /// <summary>Writes the method <c>Run</c>, which carries out one row.</summary>
    public void Write(CodeWriter code)
    {
        var methods = forms.Values.Chunk(FormsPerMethod).ToList();
        code.Line();
        code.Open("private void Run(FormRow row)");
        code.Open($"switch (row.Form / {FormsPerMethod})");
        for (int method = 0; method < methods.Count; method++)
            code.Line($"case {method}: RunForms{method}(row); break;");
        code.Close(2);
        foreach (var (method, cases) in methods.Index())
        {
            code.Line();
            code.Open($"private void RunForms{method}(FormRow row)");
            code.Open("switch (row.Form)");
            foreach (var form in cases)
                WriteCase(code, form);
            code.Close(2);
        }
    }

    private static void WriteCase(CodeWriter code, Form form)
    {
        code.Line(form.Comment);
        code.Line($"case {form.Number}:");
        foreach (string line in form.First.Write(form.Varies).Split('\n').Append("break;"))
            code.Line("    " + line);
    }

    /// <summary>A shape, with the first piece that had it.</summary>
    internal sealed record Form(int Number, Piece First, string Comment)
    {
        /// <summary>For each literal, whether some piece has another than the first.</summary>
        public bool[] Varies { get; } = new bool[First.Literals.Length];
    }

    /// <summary>One piece, as its form and its literals.</summary>
    internal sealed record Use(Form Form, string[] Literals)
    {
        public string ToRow() => string.Join(' ', Literals.Where((_, i) => Form.Varies[i]).Prepend($"{Form.Number}"));
    }
}
