using System.CommandLine;
using EcoSweep.Cli;
using EcoSweep.Cli.Commands;
using EcoSweep.Cli.Running;
using EcoSweep.Cluster.Security;

ProgramClock.Start();
if (args is ["run" or "worker", ..])
{
    WideVectors.RestartIfWider();
}

HomeVariable.SetIfMissing();

var root = new RootCommand("Factorial sweeps of eco-evolutionary models, on one machine or many.")
{
    RunCommand.Create(),
    StatusCommand.Create(),
    WorkerCommand.Create(),
    AccessCommand.Create(),
    PlanCommand.Create(),
    ExportCommand.Create(),
    ReportCommand.Create(),
    InspectCommand.Create(),
    InitCommand.Create(),
    ModelsCommand.Create(),
};

return await Invocation.RunAsync(root, args);
