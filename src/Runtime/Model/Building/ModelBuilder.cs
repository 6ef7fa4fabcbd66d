using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Diagnostics;

namespace AlcLang.Runtime.Model;

/// <summary>
/// What a <see cref="ModelDefinition"/> states its model to. Each declaration begins with <see cref="Declare"/>, and each
/// element of an array with <see cref="Element(double)"/>. A parameter named <c>at</c> is an offset in the source, for errors.
/// </summary>
public sealed partial class ModelBuilder
{
    private readonly BoundModel model;
    private readonly Dictionary<long, Declaration> declarations = [];
    private readonly Dictionary<int, FilterIndex> filters = [];
    private Declaration declaration;
    private (IndexSet Indices, Declaration Declaration) latestArray;
    private int[] indices = [];
    private int subsystem = BoundModel.NoSubsystem;
    private int elementCount;
    private int arrayElementCount;
    private long termCount;
    private long stepCount;

    internal ModelBuilder(ModelDefinition definition, BindSettings settings)
    {
        var source = new SourceText(settings.Path, definition.Text);
        var analyses = settings.Analyses is { Folder: "." } && settings.Folder != "" ? settings.Analyses with { Folder = settings.Folder } : settings.Analyses;
        model = new BoundModel
        {
            Name = definition.Name,
            Source = source,
            ContractVersion = definition.ContractVersion,
            BoundFrom = (definition, settings),
            Analyses = new AnalysisSet(source, analyses),
        };
        declaration = new Declaration(definition.Name, default);
        Errors = new BindErrors(this, source);
        call = new KernelCall(this);
        (this.settings, origin) = (settings, definition.Origin is { } folder ? Path.Combine(settings.Folder, folder) : null);
    }

    internal BindErrors Errors { get; }

    internal BindLimits Limits => settings.Limits;

    internal string CurrentName => model.NameOf(subsystem, CurrentElement);

    internal SourceLocation CurrentLocation => declaration.Location;

    private ElementName CurrentElement => new(declaration, indices);

    /// <summary>Begins a declaration, whose name or keyword stands at this place in the source.</summary>
    public void Declare(string name, int line, int column, int length)
    {
        long place = ((long)line << 32) + column;
        if (!declarations.TryGetValue(place, out var known) || known.Name != name)
            declarations[place] = known = new Declaration(name, new SourceLocation(line, column, length));
        (declaration, indices) = (known, []);
    }

    /// <summary>Makes the empty array of the current declaration.</summary>
    public Elements<T> Array<T>(int rank)
    {
        latestArray = (new IndexSet(declaration.Name, rank), declaration);
        return new(this, latestArray.Indices);
    }

    /// <summary>Begins the element of the current declaration with this index.</summary>
    public void Element(double index) => Begin([(int)index]);

    /// <summary>Begins the element with these two indices.</summary>
    public void Element(double first, double second) => Begin([(int)first, (int)second]);

    /// <summary>Begins the element with any number of indices.</summary>
    public void Element(double[] all) => Begin(System.Array.ConvertAll(all, index => (int)index));

    /// <summary>The whole numbers from <paramref name="first"/> to <paramref name="last"/>, for a loop whose body takes <paramref name="steps"/>.</summary>
    public IndexRange Range(double first, double last, int at, int steps = 1)
    {
        var (start, count) = Measure(first, last, at);
        Spend((long)count * steps, at);
        return new IndexRange(start, count);
    }

    /// <summary>As <see cref="Range"/>, but it may leave out indices that meet none of the alternatives.</summary>
    /// <param name="filter">A number that no other filter of the model has.</param>
    /// <param name="first">The first index.</param>
    /// <param name="last">The last index.</param>
    /// <param name="context">The values, beside the index, that the keys depend on and that may change from call to call.</param>
    /// <param name="alternatives">Equations, of which the loop's filter needs one to hold.</param>
    /// <param name="at">The range's offset in the source.</param>
    /// <param name="steps">The cost of the loop's body.</param>
    public IndexRange Matching(int filter, double first, double last, double[] context, Match[] alternatives, int at, int steps = 1)
    {
        var (start, count) = Measure(first, last, at);
        if (!filters.TryGetValue(filter, out var index))
            filters.Add(filter, index = new FilterIndex());
        var range = count <= Limits.IndexedRange && index.Find(start, count, context, alternatives) is { } matches
            ? new IndexRange(matches)
            : new IndexRange(start, count);
        Spend((long)range.Count * steps, at);
        return range;
    }

    /// <summary>Counts work against the limit on binding.</summary>
    public void Spend(long steps, int at)
    {
        if ((stepCount += steps) > Limits.Steps)
            throw Errors.TooManySteps(at);
    }

    /// <summary>Adds the current element as a subsystem, and returns its number.</summary>
    public int Subsystem()
    {
        CountElement();
        model.Subsystems.Add(new Subsystem(CurrentElement, BoundModel.NoSubsystem));
        return model.Subsystems.Count - 1;
    }

    /// <summary>Makes the declarations that follow those of a subsystem.</summary>
    public void Enter(int number) => subsystem = number;

    /// <summary>Returns from a subsystem to the declaration of its family.</summary>
    public void Leave() => (declaration, indices, subsystem) = (model.Subsystems[subsystem].Name.Declaration, [], BoundModel.NoSubsystem);

    /// <summary>Adds the current element as a variable: a local one within a subsystem, and a shared one outside.</summary>
    public Quantity Variable(double lower = double.NegativeInfinity, double upper = double.PositiveInfinity, double start = 0, double? scale = null)
    {
        if (AreBounds(lower, upper) && !double.IsFinite(start = Math.Clamp(start, lower, upper)))
            Errors.NotANumber("start", start);
        CountElement();
        CountTerms(1);
        int node = model.Graph.AddVariable(model.Variables.Count);
        model.Variables.Add(new Variable(CurrentElement, subsystem, node, lower, upper, start, Checked(scale)));
        return new Quantity(node);
    }

    /// <summary>Adds the current element as a let, and returns its value.</summary>
    public Quantity Let(Quantity value)
    {
        CountElement();
        model.Expressions.Add(new NamedExpression(CurrentElement, subsystem, NodeOf(value)));
        return value;
    }

    /// <summary>Adds the current element as a let that depends on no variable, and returns its value.</summary>
    public double Let(double value) => Let(new Quantity(value)).Value;

    /// <summary>Adds a term of the system objective.</summary>
    public void Objective(Terms terms)
    {
        if (!terms.IsFinite)
            Errors.NotFinite();
        CountTerms(2);
        model.ObjectiveTerms.Add(new ObjectiveTerm(subsystem, NodeOf(terms.Total()), declaration.Location));
    }

    /// <summary>Says that the objective is to be made large.</summary>
    public void Maximize() => model.Maximizes = true;

    /// <summary>Adds the current element as the constraint <c>lower &lt;= terms &lt;= upper</c>.</summary>
    public void Constraint(Terms terms, double lower, double upper, double? scale = null)
    {
        AddRow(terms, lower, upper, scale, continuesPrevious: false);
        indices = [];
    }

    /// <summary>Adds the current element as a range whose ends are not constant: two differences, from each end.</summary>
    public void Between(Terms fromLower, Terms fromUpper, double? scale = null)
    {
        AddRow(fromLower, 0, double.PositiveInfinity, scale, continuesPrevious: false);
        AddRow(fromUpper, double.NegativeInfinity, 0, scale, continuesPrevious: true);
        indices = [];
    }

    /// <summary>The element that is being defined, if it belongs to this array: then a recurrence is reading it.</summary>
    internal double[]? ElementUnderWay(IndexSet array) =>
        latestArray == (array, declaration) ? System.Array.ConvertAll(indices, index => (double)index) : null;

    internal int[] TakeIndices()
    {
        int[] taken = indices;
        indices = [];
        return taken;
    }

    internal void CountTerms(int count)
    {
        if ((termCount += count) > Limits.Terms)
            throw Errors.TooManyTerms();
    }

    internal BoundModel Finish()
    {
        RefuseParentCycles();
        Errors.ThrowIfAny();
        if (termCount > BindLimits.Usual.Terms)
            TrimExcess();
        return model;
    }

    // Lists grow by doubling, so up to half of a large model is unused room.
    private void TrimExcess()
    {
        model.Graph.TrimExcess();
        model.Variables.TrimExcess();
        model.Constraints.TrimExcess();
        model.Expressions.TrimExcess();
    }

    private void Begin(int[] element)
    {
        if (++arrayElementCount > Limits.ArrayElements)
            throw Errors.TooManyArrayElements();
        indices = element;
    }

    private void CountElement()
    {
        if (++elementCount > Limits.Elements)
            throw Errors.TooManyElements();
    }

    internal (int First, int Count) Measure(double first, double last, int at)
    {
        if (Math.Abs(first) > BindLimits.Index || Math.Abs(last) > BindLimits.Index)
            throw Errors.IndexTooLarge(first, last, at);
        if (!IndexSet.IsWhole(first) || !IndexSet.IsWhole(last))
            throw Errors.RangeNotWhole(first, last, at);
        int start = (int)Math.Round(first);
        return (start, Math.Max(0, (int)Math.Round(last) - start + 1));
    }

    private void AddRow(Terms terms, double lower, double upper, double? scale, bool continuesPrevious)
    {
        // 'x <= cap' with an infinite cap holds everywhere.
        if (double.IsInfinity(terms.Constant) && (terms.Constant == lower || terms.Constant == upper))
            (terms.Constant, lower, upper) = (0, double.NegativeInfinity, double.PositiveInfinity);
        if (AreBounds(lower, upper) && !terms.IsFinite)
            Errors.NotFinite();
        CountElement();
        model.Constraints.Add(new Constraint(CurrentElement, subsystem, NodeOf(terms.Total()), lower, upper, Checked(scale), continuesPrevious));
    }

    private bool AreBounds(double lower, double upper)
    {
        if (lower <= upper && lower < double.PositiveInfinity && upper > double.NegativeInfinity)
            return true;
        if (double.IsNaN(lower) || double.IsNaN(upper))
            Errors.NotANumber(double.IsNaN(lower) ? "lower bound" : "upper bound", double.NaN);
        else
            Errors.CrossedBounds(lower, upper);
        return false;
    }

    private double Checked(double? scale)
    {
        if (scale is { } given && !(given > 0 && double.IsFinite(given)))
            Errors.BadScale(given);
        return scale ?? double.NaN;
    }
}
