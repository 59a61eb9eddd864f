# A profile for Snakemake 7. Add your site's --partition, --account and --time to sbatch.
cluster: >-
  mkdir -p logs &&
  sbatch --parsable --job-name={rule}:{wildcards} --cpus-per-task={threads}
  --mem={resources.mem_mb} --output=logs/%j.log
cluster-status: status.sh
cluster-cancel: scancel
jobs: 100
keep-going: true
rerun-incomplete: true
latency-wait: 60
