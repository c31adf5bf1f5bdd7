#!/bin/sh
# Seconds from kill -9 of the active coordinator of three, on PostgreSQL, until new results are in the journal.
# usage: scripts/bench-takeover.sh [ECOSWEEP]
exec "$(dirname "$0")/faults.sh" ${1:+--tool "$1"} takeover
