#!/usr/bin/env bash
# Runs an experiment as a Slurm job array, and then gathers it in one more job.
#
#   scripts/slurm.sh SHARDS FOLDER EXPERIMENT [FLAGS...]
#
# Every node must see FOLDER. Choose a partition, an account or a time limit by
# Slurm's own variables, such as SBATCH_PARTITION, and each job's cores by CPUS.
set -euo pipefail
if [ $# -lt 3 ] || ! [[ $1 =~ ^[1-9][0-9]*$ ]]; then
	echo "usage: $0 SHARDS FOLDER EXPERIMENT [FLAGS...]" >&2
	exit 2
fi
shards=$1 experiment=$3
for flag in "${@:4}"; do
	if [[ $flag =~ ^--?(out|shard|dry-run|h|help)(=|$) ]]; then
		echo "$0: leave out $flag; the script sets the folder and the shards, and only submits real runs" >&2
		exit 2
	fi
done
# Slurm allows no index as high as its MaxArraySize, which is 1001 by default.
limit=$(scontrol show config 2>/dev/null | awk '$1 == "MaxArraySize" { print $3 }') || true
if ((${#shards} > 9 || shards >= ${limit:=1001})); then
	echo "$0: Slurm's MaxArraySize is $limit; give at most $((limit - 1)) shards" >&2
	exit 2
fi
mkdir -p -- "$2/.runs/slurm"
folder=$(cd -- "$2" && pwd)
shift 3

# One binary serves all jobs, so that editing the code meanwhile does no harm.
work=$(mktemp -d "$folder/.runs/slurm/XXXXXX")
go -C "$(dirname "$0")/.." build -o "$work/$experiment" "./experiments/$experiment"
command=("$work/$experiment" -out "$folder" -workers "${CPUS:-1}" "$@")
"${command[@]}" -shard "1/$shards" -dry-run >/dev/null # what a job would refuse fails here, not in the queue
logs=${work//%/%%} # Slurm reads a single percent sign as the start of a pattern
options=(--parsable --job-name "$experiment" --cpus-per-task "${CPUS:-1}")

array=$(sbatch "${options[@]}" --array "1-$shards" --output "$logs/shard-%a.log" /dev/stdin "${command[@]}" <<JOB
#!/bin/sh
exec "\$@" -shard "\$SLURM_ARRAY_TASK_ID/$shards"
JOB
)
# The last job computes whatever a failed shard left undone, and reuses the rest even after -fresh.
gather=$(sbatch "${options[@]}" --dependency "afterany:${array%%;*}" --output "$logs/gather.log" /dev/stdin "${command[@]}" <<'JOB'
#!/bin/sh
exec "$@" -fresh=false
JOB
)
echo "Submitted the array $array and the gathering job $gather. Their logs go to $work."
