#!/bin/sh
#SBATCH --job-name=cachenet
#SBATCH --array=1-8
#SBATCH --cpus-per-task=2
#SBATCH --output=shard-%a.log
# Makes one shard of a sweep in each task of a job array: sbatch sweep.sbatch EXPERIMENT.yaml [FLAG…]
# SHARDS keeps the number of shards when only some are submitted again.
exec cachenet run "$@" --runtime sim --jobs "${SLURM_CPUS_PER_TASK:-1}" \
	--shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" --out "shards/$SLURM_ARRAY_TASK_ID" --resume
