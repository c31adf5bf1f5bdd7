#!/bin/bash
#SBATCH --job-name=ecosweep-coordinator
#SBATCH --cpus-per-task=2
#SBATCH --mem=4G
#SBATCH --time=12:00:00
# SIGTERM five minutes before the walltime: ecosweep stores what is done, writes partial tables and exits with 75.
#SBATCH --signal=B:TERM@300
# usage: sbatch coordinator.sbatch CAMPAIGN DIR
set -u

# Port 0 takes a free port. The access file in DIR tells the workers which, and on what host.
"${ECOSWEEP:-ecosweep}" run "$1" --out "$2" --listen 0.0.0.0:0 --workers 0 &
coordinator=$!
trap 'kill "$coordinator"' TERM

# The signal ends the first wait; the second lasts until the tables are written.
wait "$coordinator"
code=$?
((code <= 128)) || { wait "$coordinator"; code=$?; }

# Workers that were attached at the end exit by themselves. Any others, queued or waiting, have nobody to work for now.
sleep 5
scancel --user "$(id -un)" --name "ecosweep-worker-$SLURM_JOB_ID"
exit "$code"
