rule merge:
    """Cut a study's windows from the real and the simulated tables."""
    input:
        listing=rules.index.output.table,
        tables=per_batch(rules.sense.output.folder),
        real=lambda wildcards: PLAN.real_table(wildcards.dataset),
    output:
        windows=WORK / "windows/{study}/{dataset}-{protocol}.npz",
    log:
        LOGS / "merge/{study}-{dataset}-{protocol}.log",
    conda:
        ENVIRONMENT
    params:
        settings=lambda wildcards: PLAN.window_settings(wildcards.study),
        seed=config["seed"],
    script:
        "../scripts/merge.py"
