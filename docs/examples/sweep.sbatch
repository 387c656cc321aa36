#!/bin/sh
#SBATCH --job-name=cachenet
#SBATCH --array=1-8
#SBATCH --cpus-per-task=2
#SBATCH --output=shard-%a.log
# Makes one shard of a sweep in each task of a job array: sbatch sweep.sbatch EXPERIMENT.yaml [FLAG…]
# Slurm counts only the tasks of one submission, so shards/count keeps the number of shards for later ones.
# SHARDS=N gives that number where the first submission is not the whole array.
set -eu
task=$SLURM_ARRAY_TASK_ID
first=${SLURM_ARRAY_TASK_MIN:-1}
last=${SLURM_ARRAY_TASK_MAX:-$SLURM_ARRAY_TASK_COUNT}

fail() {
	echo "sweep.sbatch: $1" >&2
	exit 2
}

# Other tasks may be starting too. They make shards/count before their folders, so look in the other order.
earlier=$(ls -d shards/[0-9]* 2>/dev/null || true)
if [ -f shards/count ]; then
	count=$(cat shards/count)
elif [ -n "${SHARDS:-}" ]; then
	count=$SHARDS
elif [ -z "$earlier" ] && [ "$first" -eq 1 ] && [ "$last" -eq "$SLURM_ARRAY_TASK_COUNT" ]; then
	count=$last
else
	fail "cannot tell how many shards the sweep has; set SHARDS, or begin a new sweep with --array=1-N"
fi
[ "${SHARDS:-$count}" -eq "$count" ] && [ "$first" -ge 1 ] && [ "$last" -le "$count" ] ||
	fail "the shards are 1 to $count, by shards/count or SHARDS; submit some of those, or begin anew in another folder"
mkdir -p shards
echo "$count" >"shards/count.$task"
mv "shards/count.$task" shards/count

exec cachenet run "$@" --runtime sim --jobs "${SLURM_CPUS_PER_TASK:-1}" \
	--shard "$task/$count" --out "shards/$task" --resume
