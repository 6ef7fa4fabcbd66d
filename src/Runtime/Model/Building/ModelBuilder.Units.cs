namespace AlcLang.Runtime.Model;

public sealed partial class ModelBuilder
{
    /// <summary>Adds a unit of a new dimension.</summary>
    public void DeclareUnit(string name) => model.Units.Scope.Declare(name);

    /// <summary>Adds a name for a multiple of a unit.</summary>
    public void DefineUnit(string name, double multiple, string unit) => model.Units.Scope.Define(name, model.Units.Scope.Parse(unit).Times(multiple));

    /// <summary>Says which unit the numbers of the current declaration are in.</summary>
    public void Unit(string unit) => model.Units.Label(declaration, unit);

    /// <summary>Says which unit the terms of the objective are in.</summary>
    public void ObjectiveUnit(string unit) => model.Units.Objective = unit;
}
