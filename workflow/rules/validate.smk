rule validate_trials:
    """Score replays against force plates and stored joint angles."""
    input:
        captures=lambda wildcards: given(PLAN.captures[wildcards.batch]),
        recipe=recipe("validate_trials"),
    output:
        scores=WORK / "validate/{batch}.json",
    log:
        LOGS / "validate_trials/{batch}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "validate_trials"),
    params:
        entries=lambda wildcards: PLAN.entries(wildcards.batch),
        folders=lambda wildcards: PLAN.trial_folders(wildcards.batch),
        marker_map=config["mocap"]["marker_map"],
        engines=config["validation"]["engines"],
    script:
        "../scripts/validate_trials.py"


rule validate_paired:
    """Score simulated sensors against real ones."""
    input:
        folder=lambda wildcards: given(PLAN.folder(wildcards.paired)),
        recipe=recipe("validate_paired"),
    output:
        scores=WORK / "validate/{paired}.json",
    log:
        LOGS / "validate_paired/{paired}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "validate_paired"),
    params:
        marker_map=config["mocap"]["marker_map"],
        settings=config["validation"],
        effects={name: config["sensors"]["effects"][name] for name in ("impact", "soft_tissue")},
    script:
        "../scripts/validate_paired.py"


VALIDATION = {
    "trials": per_batch(rules.validate_trials.output.scores, PLAN.real_batches),
    "paired": expand(rules.validate_paired.output.scores, paired=PLAN.paired),
}
