using EcoSweep.Ecology.Language.Code;
using EcoSweep.Numerics.Linear;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>Adds the parts of a Jacobian into one matrix over the present unknowns.</summary>
internal abstract class JacobianAssembly
{
    /// <summary>It computes the rates and those parts.</summary>
    public abstract Routine Linearisation { get; }

    /// <summary>Roughly the instructions that an implicit step spends on the matrix: to write it, factor it and solve.</summary>
    public abstract double Work { get; }

    /// <summary>The entries of the last matrix that were no finite numbers.</summary>
    public List<(int Row, int Column)> Undefined { get; } = [];

    /// <summary>The same for what must yet be done before the first matrix.</summary>
    public virtual double WorkToPlan => 0;

    /// <summary>False once a plan has shown that the factors would be too large.</summary>
    public virtual bool CanBeFactored => true;

    /// <summary>Plans its factors, and tells whether that has changed its work.</summary>
    public virtual bool TryPlan() => false;

    /// <summary>A slope that is infinite or undefined, as that of sqrt(x) at 0, counts as 0.</summary>
    public abstract SquareMatrix Write();
}
