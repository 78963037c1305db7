# Run every job through SLURM: exogait run --preset paper -- --profile PATH/TO/THIS/FOLDER
# Threads, memory and time come from the rules. What belongs to your cluster is set here alone.
executor: slurm
jobs: 200 # at most this many are queued or running
max-jobs-per-timespan: 100/10s
retries: 2 # the second attempt gets twice the memory and time, and the third three times
keep-going: true
latency-wait: 60 # seconds for a finished job's files to appear on a shared disk

# default-resources:
#   slurm_account: my_lab
#   slurm_partition: compute

# A GPU for the papers' networks. TensorFlow needs `pip install "tensorflow[and-cuda]"` to use it.
# set-resources:
#   train:
#     slurm_partition: gpu
#     gpu: 1

# For a cluster without accounting:
# slurm-no-account: true
# slurm-status-command: squeue
