"""The five papers' studies, as jobs.

`jobs.STUDIES` lists them, and `jobs.jobs` turns the config's `training` section into one job per
model and part. `evaluation.run_job` takes such a job from windows to rows of metrics.csv.
"""
