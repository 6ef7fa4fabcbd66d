using AlcLang.Runtime.Model;
using static System.FormattableString;

namespace AlcLang.Runtime.Decomposition;

/// <summary>What can be wrong with a coordination block. A statement with a loop is reported once.</summary>
internal sealed class CoordinationErrors(BoundModel model)
{
    private const int MostErrors = 20;
    private const int MostNames = 12;

    private readonly List<Diagnostic> found = [];

    public bool IsWorthReporting(SourceLocation statement) => found.Count < MostErrors && !found.Exists(error => error.Location == statement);

    public void ThrowIfAny()
    {
        if (found.Count > 0)
            throw new ModelException([.. found.OrderBy(error => (error.Location.Line, error.Location.Column))]);
    }

    public void Cycle(SourceLocation statement, int variable, IReadOnlyList<int> cycle) => Add(
        401, statement, $"the links of '{model.NameOfVariable(variable)}' close a cycle: {List(cycle, " -- ")}",
        "remove one of these links: the rest already make the copies equal, and with all of them their prices are not unique");

    public void LinkToNonReader(SourceLocation statement, int variable, int subsystem, ReadOnlySpan<int> readers) => Add(
        402, statement, $"'{Name(subsystem)}' does not read '{model.NameOfVariable(variable)}', so it has no copy to link",
        readers.Length < 2 ? "remove the link: fewer than two subsystems read it" : $"link two of those that read it: {List(readers.ToArray(), ", ")}");

    public void NothingToLink(DeclaredLink link) => Add(
        403, link.Location,
        $"'{Name(link.From)}' and '{Name(link.To)}' share no {(link.Variables is null ? "variable" : $"element of '{ArrayOf(link.Variables)}'")}",
        "remove the link, or name two subsystems that read the same shared variable");

    public void OwnerIsNonReader(DeclaredOwner owner, ReadOnlySpan<int> readers) => Add(
        404, owner.Location,
        $"'{Name(owner.Owner)}' does not read '{(owner.Variables is [int only] ? model.NameOfVariable(only) : ArrayOf(owner.Variables))}', so it cannot own it",
        readers.IsEmpty ? "remove this statement" : $"name one that reads it: {List(readers.ToArray(), ", ")}");

    public void TwoOwners(SourceLocation statement, int variable, int first) => Add(
        405, statement, $"'{model.NameOfVariable(variable)}' is already owned by '{Name(first)}'", "give it one owner");

    public void NoMaster(SourceLocation statement, CoordinationKind kind) => Add(
        406, statement, $"there is no master problem under '{(kind == CoordinationKind.Atc ? "atc" : "distributed")}'",
        "name a subsystem, or write 'coordination hybrid'");

    public void DirectLinkUnderCentralized(SourceLocation statement) => Add(
        407, statement, "under 'centralized' every copy is linked to the master problem, and to nothing else",
        "write 'coordination hybrid' to link these two directly, or remove the link");

    public void LinkAcrossHierarchy(DeclaredLink link) => Add(
        408, link.Location, $"under 'atc' links follow the hierarchy, but neither of '{Name(link.From)}' and '{Name(link.To)}' is under the other",
        "remove the link, or write 'coordination distributed'");

    public void LinkToItself(DeclaredLink link) => Add(
        409, link.Location, $"this links '{Name(link.From)}' to itself", "name two different subsystems");

    private string Name(int subproblem) =>
        subproblem == BoundModel.Master || subproblem == model.Subsystems.Count ? Partition.MasterName : model.NameOfSubsystem(subproblem);

    private string List(IReadOnlyList<int> subproblems, string separator)
    {
        var names = subproblems.Select(Name);
        if (subproblems.Count > MostNames)
            names = [.. names.Take(MostNames - 3), Invariant($"({subproblems.Count - MostNames + 1} more)"), .. names.TakeLast(2)];
        return string.Join(separator, names);
    }

    private string ArrayOf(int[] variables) => model.Variables[variables[0]].Name.Declaration.Name;

    private void Add(int code, SourceLocation statement, string message, string cure)
    {
        if (IsWorthReporting(statement))
            found.Add(new Diagnostic(code, model.Source, statement, message, cure));
    }
}
