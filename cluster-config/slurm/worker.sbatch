#!/bin/bash
#SBATCH --job-name=ecosweep-worker
#SBATCH --cpus-per-task=16
#SBATCH --time=12:00:00
#SBATCH --open-mode=append
# usage: sbatch --array=1-N worker.sbatch DIR [COORDINATOR-JOB]
set -u

# The user's own defaults, such as SQUEUE_PARTITION, would hide jobs from the commands below.
unset "${!SQUEUE_@}" "${!SCANCEL_@}" "${!SCONTROL_@}" SLURM_CLUSTERS

access=$1/access.json
coordinator=${2:-}
self=${SLURM_ARRAY_JOB_ID:+${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID}
self=${self:-$SLURM_JOB_ID}

# How long an allocation waits for a coordinator that is back in the queue, or for its access file.
patience=${ECOSWEEP_PATIENCE:-300}

# Prints its state and the reason for that, or GONE. A controller that does not answer proves nothing.
coordinator_state() {
  local state
  if state=$(squeue --noheader --jobs "$coordinator" --format "%T %r" 2>&1); then
    echo "${state:-GONE}"
  elif [[ $state == *"Invalid job id"* ]]; then
    echo GONE
  fi
}

start_worker() {
  local left
  left=$(squeue --noheader --jobs "$self" --format %L)
  case $left in
    0:00 | INVALID) left=1s ;; # The time is up, or overdrawn. As a limit, 0:00 would mean none.
    "" | *[!0-9:-]*) left=UNLIMITED ;;
  esac
  "${ECOSWEEP:-ecosweep}" worker "$access" --workers "${SLURM_CPUS_PER_TASK:-1}" --time-limit "$left" &
  worker=$!
}

# leave MESSAGE: the worker delivers its results and hands back the rest.
leave() {
  echo "$1" >&2
  [ -z "$worker" ] || { kill "$worker" 2>/dev/null; wait "$worker"; }
  exit 75
}

worker= next_look=0 last_running=0
trap 'leave "Told to go."' TERM
while [ -z "$worker" ] || kill -0 "$worker" 2>/dev/null; do
  if [ -n "$coordinator" ] && ((SECONDS >= next_look)); then
    next_look=$((SECONDS + ${ECOSWEEP_POLL:-15}))
    read -r state reason <<<"$(coordinator_state)"
    case $state in
      GONE | CANCELLED | COMPLETED | FAILED | NODE_FAIL | OUT_OF_MEMORY | TIMEOUT)
        scancel --quiet --state PENDING "${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}"
        leave "The coordinator's job $coordinator has ended." ;;
      RUNNING | "") last_running=$SECONDS ;;
      *)
        # The resources that it waits for may well be these.
        if [ "$reason" = Resources ] || ((SECONDS - last_running > patience)); then
          scontrol requeue "$self"
          leave "The coordinator's job $coordinator is not running, so this one gives its allocation back."
        fi ;;
    esac
  fi

  if [ -z "$worker" ] && [ -e "$access" ]; then
    start_worker
  elif [ -z "$worker$coordinator" ] && ((SECONDS > patience)); then
    leave "No coordinator has written $access."
  fi
  sleep 1
done
wait "$worker"
