#!/bin/bash
# Submits a campaign as one coordinator job and an array of worker jobs. Submitting it again resumes.
# usage: submit.sh CAMPAIGN DIR WORKER-JOBS [SBATCH-OPTION...]
# DIR must be on a file system that all nodes see. The options, such as --partition or --time, go to both jobs.
set -euo pipefail

if (($# < 3)); then
  sed -n '3s/^# //p' "$0" >&2
  exit 2
fi

here=$(dirname "$0")
campaign=$1 folder=$2 jobs=$3
shift 3

# A mistake in the campaign shows now, and not after a wait in the queue.
"${ECOSWEEP:-ecosweep}" plan "$campaign" --out "$folder" >/dev/null
mkdir -p "$folder/logs"

coordinator=$(sbatch --parsable --output "$folder/logs/slurm-%j.out" "$@" "$here/coordinator.sbatch" "$campaign" "$folder")
coordinator=${coordinator%%;*}
workers=$(sbatch --parsable --output "$folder/logs/slurm-%A_%a.out" --array "1-$jobs" --dependency "after:$coordinator" \
  --job-name "ecosweep-worker-$coordinator" "$@" "$here/worker.sbatch" "$folder")
echo "Submitted coordinator $coordinator and workers ${workers%%;*}. Watch with: ecosweep status $folder --watch"
