namespace AlcLang;

/// <summary>The state after one outer iteration.</summary>
/// <param name="Outer">Its number, from 1.</param>
/// <param name="Rounds">The rounds spent so far.</param>
/// <param name="Objective">The objective, with each subsystem at its own copies.</param>
/// <param name="Inconsistency">The largest scaled value of a linking constraint.</param>
/// <param name="Stationarity">The largest scaled imbalance of the prices on a linked quantity.</param>
/// <param name="MaxWeight">The largest scaled penalty weight.</param>
public sealed record Iteration(int Outer, int Rounds, double Objective, double Inconsistency, double Stationarity, double MaxWeight);
