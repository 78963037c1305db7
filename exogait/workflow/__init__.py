"""What the Snakemake rules in the top-level workflow/ folder call.

`settings.resolve` completes and checks a config. A `plan.Plan` lists the batches, datasets and
jobs that it asks for, `recipes` decides which of them are out of date, and `costs` what each asks
of a cluster. Every script runs inside `job.job`.
"""
