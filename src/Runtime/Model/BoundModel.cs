using System.Globalization;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Model;

/// <summary>Problem 1 with its params and tables bound: every element exists, and nothing is copied yet.</summary>
internal sealed partial class BoundModel
{
    /// <summary>Stands for the subsystem of what has none: shared variables, top-level lets, coupling functions.</summary>
    public const int NoSubsystem = CallSite.Nobody;

    /// <summary>Stands for the master problem at the end of a declared link, or as an owner.</summary>
    public const int Master = -2;

    private string?[] subsystemNames = [];

    public required string Name { get; init; }

    /// <summary>The text that locations refer to.</summary>
    public required SourceText Source { get; init; }

    public ExpressionGraph Graph { get; private set; } = new();

    public List<Subsystem> Subsystems { get; } = [];

    public List<Variable> Variables { get; private set; } = [];

    public List<Constraint> Constraints { get; private set; } = [];

    /// <summary>The terms of the system objective, in the model's own sense.</summary>
    public List<ObjectiveTerm> ObjectiveTerms { get; private set; } = [];

    /// <summary>The lets, which are reported with the result.</summary>
    public List<NamedExpression> Expressions { get; private set; } = [];

    /// <summary>The kinks that a solve may replace by helper variables, by their nodes.</summary>
    public Dictionary<int, Kink> Kinks { get; } = [];

    /// <summary>That of the definition, which decides how the source was cut into nodes.</summary>
    public int ContractVersion { get; init; } = ModelDefinition.CurrentContractVersion;

    public bool Maximizes { get; set; }

    public CoordinationKind Coordination { get; set; }

    public List<DeclaredLink> Links { get; } = [];

    public List<DeclaredOwner> Owners { get; } = [];

    /// <summary>The model's externs. Binding runs none of them.</summary>
    public AnalysisSet Analyses { get => field ??= new AnalysisSet(Source); init; }

    /// <summary>The values of the top-level params, with the last index of an array running fastest.</summary>
    public Dictionary<string, IReadOnlyList<double>> Params { get; } = [];

    /// <summary>The params that the caller set, in the same form.</summary>
    public Dictionary<string, double[]> Overrides { get; } = [];

    /// <summary>The text that each table was read from.</summary>
    public Dictionary<string, SourceText> Tables { get; } = [];

    public ModelUnits Units { get; } = new();

    /// <summary>What in the data was read, but may not be what its author meant.</summary>
    public List<Diagnostic> Warnings { get; } = [];

    public bool HasAnalyses => Analyses.Analyses.Count > 0;

    /// <summary>In a model that is measured from origins, what nodes lack of the values that users know.</summary>
    public Dictionary<int, double> Offsets { get; set; } = [];

    public Fingerprint Fingerprint => Fingerprint.Of(this);

    public double OffsetOf(int node) => Offsets.GetValueOrDefault(node);

    /// <summary>What a variable is measured from: 0 in a model as it was written.</summary>
    public double OriginOf(int variable) => OffsetOf(Variables[variable].Node);

    /// <summary>For each node, whether the objective or a constraint depends on it.</summary>
    public bool[] NodesRead()
    {
        bool[] isRead = new bool[Graph.Count];
        foreach (var term in ObjectiveTerms)
            isRead[term.Node] = true;
        foreach (var row in Constraints)
            isRead[row.Node] = true;
        Graph.MarkOperands(isRead);
        return isRead;
    }

    /// <summary>A model whose graph, variables and functions can change while these stay. All else is shared.</summary>
    public BoundModel Copy()
    {
        var copy = (BoundModel)MemberwiseClone();
        copy.Graph = Graph.Copy();
        copy.Variables = [.. Variables];
        copy.Constraints = [.. Constraints];
        copy.ObjectiveTerms = [.. ObjectiveTerms];
        copy.Expressions = [.. Expressions];
        return copy;
    }

    /// <summary>The name that results use: <c>y[2,3]</c>, <c>Beam[1].d</c>.</summary>
    public string NameOf(int subsystem, ElementName element) =>
        subsystem == NoSubsystem ? element.ToString() : string.Concat(NameOfSubsystem(subsystem), ".", element.ToString());

    public string NameOfSubsystem(int subsystem)
    {
        // Binding asks for names while subsystems are still being added.
        string?[] names = subsystemNames.Length > subsystem ? subsystemNames : subsystemNames = new string?[Subsystems.Capacity];
        return names[subsystem] ??= Subsystems[subsystem].Name.ToString();
    }

    public string NameOfVariable(int variable) => NameOf(Variables[variable].Subsystem, Variables[variable].Name);

    public string NameOfConstraint(int constraint) => NameOf(Constraints[constraint].Subsystem, Constraints[constraint].Name);
}

/// <summary>A name in the source, which all the elements of an array or family share.</summary>
internal sealed record Declaration(string Name, SourceLocation Location);

/// <summary>One element of a declaration. Its text is made on demand, since most are never printed.</summary>
internal readonly record struct ElementName(Declaration Declaration, int[] Indices)
{
    public override string ToString() => Indices switch
    {
        [] => Declaration.Name,
        [var only] => string.Concat(Declaration.Name, "[", only.ToString(CultureInfo.InvariantCulture), "]"),
        _ => $"{Declaration.Name}[{string.Join(',', Array.ConvertAll(Indices, index => index.ToString(CultureInfo.InvariantCulture)))}]",
    };
}

/// <summary>One subsystem, or one member of a family. <c>Parent</c> is what <c>under</c> names, or none.</summary>
internal readonly record struct Subsystem(ElementName Name, int Parent);

/// <summary>A design variable. <c>Start</c> lies within the bounds; <c>Scale</c> is NaN unless the model gives it.</summary>
internal readonly record struct Variable(ElementName Name, int Subsystem, int Node, double Lower, double Upper, double Start, double Scale)
{
    /// <summary>Null unless it is held to some values. Its bounds are then among those, and solvers see it move freely between them.</summary>
    public Choices? Choices { get; init; }

    public bool IsFixed => Lower == Upper;
}

/// <summary>
/// <c>Lower &lt;= Node &lt;= Upper</c>. The constraint <c>a &lt;= b</c> is <c>a - b &lt;= 0</c>. A range whose ends
/// are not constant takes two consecutive rows of one name, <c>e - lo &gt;= 0</c> and <c>e - hi &lt;= 0</c>, of which
/// the second <c>ContinuesPrevious</c>. <c>Scale</c> is NaN unless the model gives it.
/// </summary>
internal readonly record struct Constraint(
    ElementName Name, int Subsystem, int Node, double Lower, double Upper, double Scale = double.NaN, bool ContinuesPrevious = false)
{
    public bool IsEquality => Lower == Upper;
}

internal readonly record struct ObjectiveTerm(int Subsystem, int Node, SourceLocation Location);

internal readonly record struct NamedExpression(ElementName Name, int Subsystem, int Node);

/// <summary>A <c>link</c> statement for one pair. <c>Variables</c> is null where it means all that both ends read.</summary>
/// <param name="Variables">The elements named: one, or all the elements of an array named without indices.</param>
/// <param name="From">A subsystem, or <see cref="BoundModel.Master"/>.</param>
/// <param name="To">A subsystem, or <see cref="BoundModel.Master"/>.</param>
/// <param name="Location">The statement.</param>
internal readonly record struct DeclaredLink(int[]? Variables, int From, int To, SourceLocation Location);

internal readonly record struct DeclaredOwner(int[] Variables, int Owner, SourceLocation Location);
