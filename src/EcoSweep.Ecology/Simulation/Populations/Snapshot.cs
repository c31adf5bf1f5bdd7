namespace EcoSweep.Ecology.Simulation.Populations;

/// <summary>All that is needed to go on from one moment of a run.</summary>
/// <param name="Time">That moment.</param>
/// <param name="Slots">The slot of each unknown.</param>
/// <param name="State">The unknowns.</param>
/// <param name="Attributes">What the run had learnt about them, one attribute after another.</param>
/// <param name="Constants">By slot, the values of the entries that are no unknowns.</param>
internal sealed record Snapshot(double Time, int[] Slots, double[] State, double[] Attributes, double[] Constants);
