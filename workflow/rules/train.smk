rule train:
    """Train and score one model on one fold."""
    input:
        windows=rules.merge.output.windows,
    output:
        result=WORK / "train/{study}/{dataset}-{protocol}-{model}-{fold}-{repeat}.json",
    log:
        LOGS / "train/{study}-{dataset}-{protocol}-{model}-{fold}-{repeat}.log",
    conda:
        ENVIRONMENT
    threads: 1  # two jobs of one thread do more than one job of two
    params:
        settings=lambda wildcards: PLAN.fit_settings(wildcards.study, wildcards.model),
        seed=config["seed"],
    script:
        "../scripts/train.py"


rule metrics:
    """Gather every score."""
    input:
        results=PLAN.results(rules.train.output.result),
    output:
        table=OUT / "metrics.csv",
    log:
        LOGS / "metrics.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/metrics.py"
