#!/bin/sh
# Tells Snakemake how a job is doing. Without this, it would wait for ever for one that was killed.
state=$(squeue --noheader --states=all --format=%T --jobs="${1%%;*}" 2>&1)
case $state in
  COMPLETED) echo success ;;
  FAILED | CANCELLED | TIMEOUT | OUT_OF_MEMORY | NODE_FAIL | BOOT_FAIL | DEADLINE | PREEMPTED) echo failed ;;
  # Slurm forgets a job some minutes after its end. Snakemake then judges it by its output.
  "" | *"Invalid job id"*) echo success ;;
  *) echo running ;;
esac
