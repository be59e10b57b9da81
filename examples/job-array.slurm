#!/usr/bin/env bash
# Submit with: sbatch examples/job-array.slurm
# When all shards have finished: ./ettore merge shard-*.checkpoint --json
# Submitting again resumes any shard that ran out of time.
#SBATCH --array=0-15
#SBATCH --cpus-per-task=8
#SBATCH --time=04:00:00
#SBATCH --signal=B:TERM@60
exec ./ettore run examples/hubbard-quench.toml --order 8 --samples 100000000 --error 1e-5 --max-seconds 14400 \
  --threads "$SLURM_CPUS_PER_TASK" --shard "$SLURM_ARRAY_TASK_ID/16" --checkpoint "shard-$SLURM_ARRAY_TASK_ID.checkpoint"
