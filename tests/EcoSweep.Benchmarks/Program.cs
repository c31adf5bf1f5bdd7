using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using EcoSweep.Benchmarks;
using Perfolizer.Horology;

var job = Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance)
    .WithWarmupCount(3).WithIterationCount(9).WithIterationTime(TimeInterval.FromMilliseconds(150));
var config = DefaultConfig.Instance.AddJob(job).AddColumn(StatisticColumn.Median, new PerTermColumn());
BenchmarkSwitcher.FromAssembly(typeof(PerTermColumn).Assembly).Run(args.Length > 0 ? args : ["--filter", "*"], config);
