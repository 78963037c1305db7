rule full_report:
    """Write the report."""
    input:
        **VALIDATION,
        listing=rules.index.output.table,
        gaits=per_batch(rules.fit.output.folder),
        motions=per_batch(rules.augment.output.folder),
        simulations=per_batch(rules.simulate.output.folder),
        tables=per_batch(rules.sense.output.folder),
        real=[rules.import_dataset.output.table.format(dataset=name) for name in PLAN.datasets],
        results=PLAN.results(rules.train.output.result),
    output:
        page=OUT / "report.html",
    log:
        LOGS / "report.log",
    conda:
        ENVIRONMENT
    params:
        config=config,
        sources=PLAN.sources(),
    script:
        "../scripts/full_report.py"


rule validation_report:
    """Write the validation section as a page of its own."""
    input:
        **VALIDATION,
    output:
        page=OUT / "validation.html",
    log:
        LOGS / "validation_report.log",
    conda:
        ENVIRONMENT
    params:
        config=config,
        sources=PLAN.sources(),
    script:
        "../scripts/validation_report.py"
