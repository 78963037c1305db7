rule fit:
    """Fit periodic curves to the strides."""
    input:
        motions=rules.read.output.folder,
        recipe=recipe("fit"),
    output:
        folder=directory(WORK / "fit/{batch}"),
    log:
        LOGS / "fit/{batch}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "fit"),
    params:
        skip_bad=config["mocap"]["skip_bad_trials"],
    script:
        "../scripts/fit.py"
