namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>
/// The limits that docs/reference/equations.md states. They bound what reading, compiling and running a model can cost.
/// </summary>
internal static class ModelLimits
{
    public const int Characters = 100_000;
    public const int Statements = 500;
    public const int StatementCharacters = 4_000;
    public const int NameLength = 60;
    public const int Sets = 10;
    public const int Indices = 4;

    /// <summary>Operations within operations, with helpers written out.</summary>
    public const int Depth = 250;

    /// <summary>The same for derivatives, which are deeper.</summary>
    public const int DerivedDepth = 1_000;

    /// <summary>Operations that are built or looked up while the model is compiled.</summary>
    public const int CompilingSteps = 2_000_000;

    /// <summary>Operations in the generated code of the rates, of the Jacobian, or of the measures.</summary>
    public const int Operations = 30_000;

    public const int Members = 100_000;
    public const int States = 200_000;

    /// <summary>
    /// Above this a Jacobian must be sparse. Without one there are no implicit steps, and no tests for an ending.
    /// </summary>
    public const int StatesWithDenseJacobian = 2_000;

    /// <summary>In all the arrays of a run: inputs and intermediate results.</summary>
    public const int ArrayEntries = 50_000_000;

    /// <summary>In a list of links within one set, with the pairs that it leaves out: those of 44,721 members.</summary>
    public const int NetworkEntries = 2_000_000_000;

    /// <summary>Statistics over time within each other. Each level takes another pass through the run.</summary>
    public const int StatisticsDepth = 3;

    /// <summary>Of one event for one member, at one time. More are taken for an endless chain.</summary>
    public const int FiringsAtOnce = 1_000;

    /// <summary>In one run, with each member counted.</summary>
    public const int Stages = 100_000;

    /// <summary>In one run. Later ones are left out, and its message says so.</summary>
    public const int Peaks = 100_000;

    /// <summary>Generations, steps of noise or times of drawing that an end time fixes in advance, in one stage.</summary>
    public const double FixedSteps = 1e9;

    /// <summary>Operations in one evaluation, which cannot be interrupted.</summary>
    public const double Work = 1e10;
}
