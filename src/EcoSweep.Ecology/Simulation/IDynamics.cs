using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation;

/// <summary>A model's equations, with what <see cref="Settler"/> needs to know to follow them to their end.</summary>
/// <remarks>The state is in whatever variables integrate best. Natural values, one for each, are densities and means.</remarks>
internal interface IDynamics
{
    StiffSystem System { get; }

    /// <summary>The fewest steps from one look at the eigenvalues to the next, where steps cost less than a look.</summary>
    int StepsBetweenLooks => 0;

    /// <summary>Writes the starting state, without the species that start extinct. Any that have left since come back.</summary>
    void Start(Block state);

    void ToNatural(Block state, Block natural);

    bool IsAnyBelowFloor(Block state);

    /// <summary>Takes the species that fell below the floor in the last step out of the system and its state.</summary>
    /// <returns>Whether there were any.</returns>
    bool RemoveExtinct(StiffIntegrator integrator);

    /// <summary>The largest relative change between two states, in anything that matters.</summary>
    double Movement(Block from, Block to);

    Role RoleOf(int unknown, Block state);

    /// <summary>
    /// Looks for an equilibrium right beside the state. Moves the state onto a stable one, or off an unstable one.
    /// </summary>
    /// <param name="state">The present state.</param>
    /// <param name="timeLeft">Until the end time. At 0, rates that have vanished are enough.</param>
    Rest TestRest(Block state, double timeLeft);
}

/// <summary>The part that an unknown plays in a state.</summary>
internal enum Role
{
    Active,

    /// <summary>The density of a species that is too rare to affect the others.</summary>
    Rare,

    /// <summary>It cannot change, like the mean of a species that does not evolve.</summary>
    Fixed,
}

/// <summary>A model's own reason to stop, asked at given times.</summary>
internal interface IStopRule
{
    double NextTime { get; }

    /// <returns>Why to stop, or null to go on.</returns>
    string? Check(ReadOnlySpan<double> natural);
}
