using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Tests.Stepping;

/// <summary>A system whose rates are at most quadratic, so that central differences give its Jacobian exactly.</summary>
internal sealed class TestProblem(
    Workspace workspace,
    int dimension,
    double relative,
    double absolute,
    Action<Block, Block> rates) : OdeSystem(dimension)
{
    private readonly DenseSolver _jacobian = new(workspace, dimension);
    private readonly Block _moved = workspace.Block(dimension);
    private readonly Block _below = workspace.Block(dimension);

    public static TestProblem Robertson(Workspace workspace, double tolerance) =>
        new(
            workspace,
            3,
            tolerance,
            tolerance * 1e-8,
            (y, f) =>
            {
                f[0] = (-0.04 * y[0]) + (1e4 * y[1] * y[2]);
                f[2] = 3e7 * y[1] * y[1];
                f[1] = -f[0] - f[2];
            });

    public static TestProblem Hires(Workspace workspace, double tolerance) =>
        new(
            workspace,
            8,
            tolerance,
            tolerance * 1e-4,
            (y, f) =>
            {
                f[0] = (-1.71 * y[0]) + (0.43 * y[1]) + (8.32 * y[2]) + 0.0007;
                f[1] = (1.71 * y[0]) - (8.75 * y[1]);
                f[2] = (-10.03 * y[2]) + (0.43 * y[3]) + (0.035 * y[4]);
                f[3] = (8.32 * y[1]) + (1.71 * y[2]) - (1.12 * y[3]);
                f[4] = (-1.745 * y[4]) + (0.43 * y[5]) + (0.43 * y[6]);
                f[5] = (-280 * y[5] * y[7]) + (0.69 * y[3]) + (1.71 * y[4]) - (0.43 * y[5]) + (0.69 * y[6]);
                f[6] = (280 * y[5] * y[7]) - (1.81 * y[6]);
                f[7] = -f[6];
            });

    /// <summary>Euler's rigid body, which is smooth and not stiff.</summary>
    public static TestProblem RigidBody(Workspace workspace, double tolerance) =>
        new(workspace, 3, tolerance, tolerance, (y, f) => (f[0], f[1], f[2]) = (y[1] * y[2], -y[0] * y[2], -0.51 * y[0] * y[1]));

    public override void Rates(Block state, Block result) => rates(state, result);

    public override ILinearSolver Linearise(Block state, Block result)
    {
        var jacobian = _jacobian.Resize(Dimension);
        rates(state, result);
        for (var j = 0; j < Dimension; j++)
        {
            const double Half = 1.0 / (1 << 20);
            _moved.CopyFrom(state, Group);
            _moved[j] = state[j] + Half;
            rates(_moved, jacobian[j]);
            _moved[j] = state[j] - Half;
            rates(_moved, _below);
            for (var i = 0; i < Dimension; i++)
            {
                jacobian[j][i] = (jacobian[j][i] - _below[i]) / (2 * Half);
            }
        }

        return _jacobian;
    }

    public override void AllowedErrors(Block before, Block after, Block allowed)
    {
        for (var i = 0; i < Dimension; i++)
        {
            allowed[i] = absolute + (relative * Math.Abs(before[i]));
        }
    }
}
