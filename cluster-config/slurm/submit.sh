#!/bin/bash
# Submits a campaign as one coordinator job and an array of worker jobs. Submitting it again resumes.
# usage: submit.sh CAMPAIGN DIR WORKER-JOBS [SBATCH-OPTION...]
# DIR must be on a file system that all nodes see. The options, such as --partition or --time, go to both jobs.
set -euo pipefail

refuse() {
  echo "$*" >&2
  exit 2
}

(($# >= 3)) || refuse "$(sed -n '3s/^# //p' "$0")"
here=$(dirname "$0")
campaign=$1 folder=$2 jobs=$3
shift 3

[[ $jobs =~ ^[1-9][0-9]*(%[0-9]+)?$ ]] || refuse "WORKER-JOBS must be a whole number above 0, not '$jobs'."
for option; do
  case $option in
    -a* | --array | --array=* | --wrap | --wrap=* | -W | --wait | --test-only)
      refuse "$option cannot go with this script, which submits two jobs and makes the array itself." ;;
  esac
done

# A mistake in the campaign shows now, and not after a wait in the queue.
"${ECOSWEEP:-ecosweep}" plan "$campaign" --out "$folder" >/dev/null

# So does a job that fits no node, which some sites would keep in the queue for ever.
if ! answer=$(sbatch --test-only "$@" --array "1-$jobs" "$here/worker.sbatch" 2>&1); then
  refuse "Slurm would not run the workers, so nothing was submitted. $answer
Ask for what the nodes have, as with --cpus-per-task 4, --mem 2G or --time 1:00:00, or edit $here/worker.sbatch."
fi

# Whole paths, since --chdir may start the jobs elsewhere.
mkdir -p "$folder/logs"
results=$(realpath "$folder")
[ ! -f "$campaign" ] || campaign=$(realpath --no-symlinks "$campaign")

answer=$(sbatch --parsable --output "$results/logs/slurm-%j.out" "$@" "$here/coordinator.sbatch" "$campaign" "$results")
IFS=';' read -r coordinator cluster <<<"$answer"
trap 'scancel ${cluster:+--clusters "$cluster"} "$coordinator"; echo "Without workers, the coordinator was cancelled." >&2' EXIT

# The last --dependency wins. The user's own holds the workers back too, through the coordinator.
answer=$(sbatch --parsable --output "$results/logs/slurm-%A_%a.out" "$@" --array "1-$jobs" --dependency "after:$coordinator" \
  "$here/worker.sbatch" "$results" "$coordinator")
workers=${answer%%;*}
echo "$workers" >"$results/logs/slurm-$coordinator.workers"
trap - EXIT
echo "Submitted coordinator $coordinator and workers $workers. Watch with: ecosweep status $folder --watch"
