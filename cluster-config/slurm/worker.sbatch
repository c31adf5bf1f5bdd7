#!/bin/bash
#SBATCH --job-name=ecosweep-worker
#SBATCH --cpus-per-task=16
#SBATCH --mem=4G
#SBATCH --time=12:00:00
# SIGTERM a minute before the walltime: the worker delivers its results, hands back the rest and exits with 75.
#SBATCH --signal=B:TERM@60
# usage: sbatch --array=1-N worker.sbatch DIR
set -eu

# The coordinator writes the file a moment after its job starts.
for _ in $(seq 120); do
  [ ! -e "$1/access.json" ] || break
  sleep 1
done

exec "${ECOSWEEP:-ecosweep}" worker "$1/access.json" --workers "${SLURM_CPUS_PER_TASK:-1}"
