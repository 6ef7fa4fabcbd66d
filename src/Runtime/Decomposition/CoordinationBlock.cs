using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Decomposition;

/// <summary>The model's <c>link</c> and <c>owner</c> statements, checked and spelled out for each shared element.</summary>
internal sealed class CoordinationBlock
{
    private readonly BoundModel model;
    private readonly Dependence dependence;
    private readonly Groups holders;
    private readonly CoordinationErrors errors;
    private readonly Dictionary<int, List<(Link Link, SourceLocation Statement)>> links = [];
    private readonly Dictionary<int, int> owners = [];

    /// <summary>Reads the block. <c>holders</c> gives the subsystems that hold each shared element, ascending.</summary>
    public CoordinationBlock(BoundModel model, Dependence dependence, Groups holders, CoordinationErrors errors)
    {
        (this.model, this.dependence, this.holders, this.errors) = (model, dependence, holders, errors);
        if (model.Links.Count > 0)
            ReadLinks([.. model.Links.Where(IsAllowed)]);
        foreach (var owner in model.Owners)
            ReadOwner(owner);
    }

    private bool HasMaster => model.Coordination is CoordinationKind.Centralized or CoordinationKind.Hybrid;

    public List<(Link Link, SourceLocation Statement)>? LinksOf(int variable) => links.GetValueOrDefault(variable);

    public int? OwnerOf(int variable) => owners.TryGetValue(variable, out int owner) ? owner : null;

    private bool IsAllowed(DeclaredLink link)
    {
        bool withMaster = link.From == BoundModel.Master || link.To == BoundModel.Master;
        if (withMaster && !HasMaster)
            errors.NoMaster(link.Location, model.Coordination);
        else if (link.From == link.To)
            errors.LinkToItself(link);
        else if (!withMaster && model.Coordination == CoordinationKind.Centralized)
            errors.DirectLinkUnderCentralized(link.Location);
        else if (model.Coordination == CoordinationKind.Atc && !Hierarchy.AreNeighbours(model, link.From, link.To))
            errors.LinkAcrossHierarchy(link);
        else
            return link.Variables is not [];
        return false;
    }

    private void ReadLinks(DeclaredLink[] statements)
    {
        var held = holders.Transpose(model.Subsystems.Count);
        var named = new HashSet<Link>();
        var useful = new HashSet<SourceLocation>();
        // Named links come first, so that "everything that both read" may repeat one of them without closing a cycle.
        foreach (var statement in statements.OrderBy(statement => statement.Variables is null))
        {
            foreach (int variable in Candidates(statement, held))
            {
                if (!Holds(statement.From, variable) || !Holds(statement.To, variable))
                {
                    if (statement.Variables is [_])
                        errors.LinkToNonReader(statement.Location, variable, Holds(statement.From, variable) ? statement.To : statement.From, holders[variable]);
                    continue;
                }

                if (statement.Variables is not [_] && holders[variable].Length == 1 && !dependence.ReadByCoupling[variable])
                    continue;

                useful.Add(statement.Location);
                var link = statement.To == BoundModel.Master
                    ? new Link(variable, Subproblem(statement.To), statement.From)
                    : new Link(variable, Subproblem(statement.From), statement.To);
                var unordered = new Link(variable, Math.Min(link.From, link.To), Math.Max(link.From, link.To));
                if (statement.Variables is not null)
                    named.Add(unordered);
                else if (named.Contains(unordered))
                    continue;

                if (!links.TryGetValue(variable, out var ofVariable))
                    links.Add(variable, ofVariable = []);
                ofVariable.Add((link, statement.Location));
            }
        }

        // A loop may pass over pairs with nothing in common, but a statement that links nothing at all is a slip.
        foreach (var statement in statements.Where(statement => !useful.Contains(statement.Location)))
            errors.NothingToLink(statement);
    }

    // The elements that a statement may mean, from the shortest list that has them all.
    private ReadOnlySpan<int> Candidates(DeclaredLink statement, Groups held)
    {
        if (statement.Variables is [_])
            return statement.Variables;

        bool fromIsShorter = statement.To == BoundModel.Master
            || (statement.From != BoundModel.Master && held[statement.From].Length < held[statement.To].Length);
        var shorter = held[fromIsShorter ? statement.From : statement.To];
        if (statement.Variables is null)
            return shorter;

        var array = model.Variables[statement.Variables[0]].Name.Declaration;
        return Array.FindAll(shorter.ToArray(), variable => model.Variables[variable].Name.Declaration == array);
    }

    private void ReadOwner(DeclaredOwner statement)
    {
        if (statement.Owner == BoundModel.Master && !HasMaster)
        {
            errors.NoMaster(statement.Location, model.Coordination);
            return;
        }

        bool ownsAny = false;
        foreach (int variable in statement.Variables)
        {
            // What only coupling functions read may go to anyone.
            if (holders[variable].IsEmpty ? !dependence.ReadByCoupling[variable] : !Holds(statement.Owner, variable))
                continue;
            ownsAny = true;
            if (!owners.TryAdd(variable, Subproblem(statement.Owner)) && owners[variable] != Subproblem(statement.Owner))
                errors.TwoOwners(statement.Location, variable, owners[variable]);
        }

        if (!ownsAny && statement.Variables.Length > 0)
            errors.OwnerIsNonReader(statement, holders[statement.Variables[0]]);
    }

    private bool Holds(int end, int variable) => end == BoundModel.Master || holders[variable].BinarySearch(end) >= 0;

    private int Subproblem(int end) => end == BoundModel.Master ? model.Subsystems.Count : end;
}
