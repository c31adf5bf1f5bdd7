using System.CommandLine;

var root = new RootCommand("Factorial sweeps of eco-evolutionary models, on one machine or many.");

return await root.Parse(args).InvokeAsync();
