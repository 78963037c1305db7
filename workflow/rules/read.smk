rule builtin:
    """Write the built-in people's gaits as C3D files."""
    input:
        recipe=recipe("builtin"),
    output:
        folder=directory(WORK / "builtin/{batch}"),
    log:
        LOGS / "builtin/{batch}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "builtin"),
    params:
        entries=lambda wildcards: PLAN.entries(wildcards.batch),
        population=config["builtin"]["population"],
        seed=config["seed"],
    script:
        "../scripts/builtin.py"


rule read:
    """Turn captures into joint angles, waist motion and segment lengths."""
    input:
        captures=lambda wildcards: given(PLAN.captures[wildcards.batch]),
        recipe=recipe("read"),
    output:
        folder=directory(WORK / "read/{batch}"),
    log:
        LOGS / "read/{batch}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "read"),
    params:
        entries=lambda wildcards: PLAN.entries(wildcards.batch),
        folders=lambda wildcards: PLAN.trial_folders(wildcards.batch),
        settings=config["mocap"],
    script:
        "../scripts/read.py"
