namespace AlcLang.Runtime.Model;

public sealed partial class ModelBuilder
{
    /// <summary>The number that stands for the master problem in a link or as an owner.</summary>
    public const int Master = BoundModel.Master;

    /// <summary>Gives the model's own kind of coordination.</summary>
    public void Coordination(CoordinationKind kind) => model.Coordination = kind;

    /// <summary>Gives a subsystem its parent.</summary>
    public void Under(int child, int parent) => model.Subsystems[child] = model.Subsystems[child] with { Parent = parent };

    /// <summary>Links everything that two subsystems both read.</summary>
    public void Link(int from, int to) => AddLink(null, from, to);

    /// <summary>Links two subsystems' copies of a shared variable.</summary>
    public void Link(Quantity variable, int from, int to) => AddLink(VariablesOf([variable]), from, to);

    /// <summary>Links two subsystems' copies of the elements of a shared array.</summary>
    public void Link(Elements<Quantity> variables, int from, int to) => AddLink(VariablesOf(variables.Values), from, to);

    /// <summary>Says whose copy of a shared variable the coupling functions read.</summary>
    public void Owner(Quantity variable, int owner) => AddOwner(VariablesOf([variable]), owner);

    /// <summary>Says whose copies of a shared array the coupling functions read.</summary>
    public void Owner(Elements<Quantity> variables, int owner) => AddOwner(VariablesOf(variables.Values), owner);

    private void AddLink(int[]? variables, int from, int to)
    {
        CountElement();
        model.Links.Add(new DeclaredLink(variables, from, to, declaration.Location));
    }

    private void AddOwner(int[] variables, int owner)
    {
        CountElement();
        model.Owners.Add(new DeclaredOwner(variables, owner, declaration.Location));
    }

    // A constant here stands in for an element that does not exist, which is already reported.
    private int[] VariablesOf(List<Quantity> variables)
    {
        CountTerms(variables.Count);
        return [.. variables.Where(variable => !variable.IsConstant).Select(variable => model.Graph.VariableOf(variable.Node))];
    }

    private void RefuseParentCycles()
    {
        var subsystems = model.Subsystems;
        int[] firstWalk = new int[subsystems.Count];
        for (int walk = 1; walk <= subsystems.Count; walk++)
        {
            int reached = walk - 1;
            for (; reached >= 0 && firstWalk[reached] == 0; reached = subsystems[reached].Parent)
                firstWalk[reached] = walk;
            if (reached < 0 || firstWalk[reached] != walk)
                continue;

            List<int> cycle = [reached];
            do
                cycle.Add(subsystems[cycle[^1]].Parent);
            while (cycle[^1] != reached);
            throw Errors.ParentCycle(cycle.Select(member => subsystems[member].Name.ToString()), subsystems[reached].Name.Declaration.Location);
        }
    }
}
