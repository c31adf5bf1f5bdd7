#!/bin/sh
# How many cores one coordinator can feed: the real coordinator, scheduler, wire format and SQLite journal, under 1,000 simulated
# nodes with more and more cores each.
# usage: scripts/benchmarks/coordinator.sh [MILLISECONDS-PER-RUN [BYTES-PER-RESULT]]
exec dotnet run --project "$(dirname "$0")/../../tests/EcoSweep.Cluster.Benchmarks" --verbosity quiet -- "$@"
