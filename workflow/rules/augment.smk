rule augment:
    """Make long motions at other cadences and strides, with noise."""
    input:
        gaits=rules.fit.output.folder,
        recipe=recipe("augment"),
    output:
        folder=directory(WORK / "augment/{batch}"),
    log:
        LOGS / "augment/{batch}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "augment"),
    params:
        settings=config["augment"],
        seed=config["seed"],
        skip_bad=config["mocap"]["skip_bad_trials"],
    script:
        "../scripts/augment.py"
