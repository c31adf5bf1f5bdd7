#!/bin/bash
# Submits a campaign as one coordinator job and an array of worker jobs. Submitting it again resumes.
# usage: submit.sh CAMPAIGN DIR WORKER-JOBS [SBATCH-OPTION...]
# DIR must be on a file system that all nodes see. The options, such as --partition or --time, go to both jobs.
set -euo pipefail

# For a job that is given no memory in any other way.
default_memory=4G

# The user's own defaults, such as SCANCEL_PARTITION, would hide the coordinator from scancel.
unset "${!SCANCEL_@}"

refuse() {
  echo "$*" >&2
  exit 2
}

# submit SCRIPT SBATCH-ARGUMENT...
# As a variable, the default gives way to --mem-per-cpu and its like, however they are spelt. An #SBATCH line would clash.
submit() {
  local script=$1 from_user=${SBATCH_MEM_PER_NODE:-}${SBATCH_MEM_PER_CPU:-}${SBATCH_MEM_PER_GPU:-}
  shift
  if [ -n "$from_user" ] || grep -Eq '^#SBATCH[^#]*--mem[=[:blank:]]' "$script"; then
    sbatch "$@"
  else
    SBATCH_MEM_PER_NODE=$default_memory sbatch "$@"
  fi
}

(($# >= 3)) || refuse "$(sed -n '3s/^# //p' "$0")"
here=$(dirname "$0")
campaign=$1 folder=$2 jobs=$3
shift 3

[[ $jobs =~ ^[1-9][0-9]*(%[0-9]+)?$ ]] || refuse "WORKER-JOBS must be a whole number above 0, not '$jobs'."
# sbatch takes any unambiguous start of an option's name, and some options from variables.
for option in "$@" ${SBATCH_ARRAY_INX:+SBATCH_ARRAY_INX} ${SBATCH_WAIT:+SBATCH_WAIT}; do
  case $option in
    -a* | --ar* | --wr* | -W | --wait | --te* | SBATCH_ARRAY_INX | SBATCH_WAIT)
      refuse "$option cannot go with this script, which submits two jobs and makes the array itself." ;;
  esac
done

# A mistake in the campaign shows now, and not after a wait in the queue.
"${ECOSWEEP:-ecosweep}" plan "$campaign" --out "$folder" >/dev/null

# So does a job that fits no node, which some sites would keep in the queue for ever.
if ! answer=$(submit "$here/worker.sbatch" --test-only "$@" --array "1-$jobs" "$here/worker.sbatch" 2>&1); then
  refuse "Slurm would not run the workers, so nothing was submitted. $answer
Ask for what the nodes have, as with --cpus-per-task 4, --mem 2G or --time 1:00:00, or edit $here/worker.sbatch."
fi

# Whole paths, since --chdir may start the jobs elsewhere.
mkdir -p "$folder/logs"
results=$(realpath "$folder")
[ ! -f "$campaign" ] || campaign=$(realpath --no-symlinks "$campaign")

answer=$(submit "$here/coordinator.sbatch" --parsable --output "$results/logs/slurm-%j.out" "$@" \
  "$here/coordinator.sbatch" "$campaign" "$results")
IFS=';' read -r coordinator cluster <<<"$answer"
trap 'scancel ${cluster:+--clusters "$cluster"} "$coordinator"; echo "Without workers, the coordinator was cancelled." >&2' EXIT

# The last --dependency wins. The user's own holds the workers back too, through the coordinator.
answer=$(submit "$here/worker.sbatch" --parsable --output "$results/logs/slurm-%A_%a.out" "$@" --array "1-$jobs" \
  --dependency "after:$coordinator" "$here/worker.sbatch" "$results" "$coordinator")
workers=${answer%%;*}
echo "$workers" >"$results/logs/slurm-$coordinator.workers"
trap - EXIT
echo "Submitted coordinator $coordinator and workers $workers. Watch with: ecosweep status $folder --watch"
