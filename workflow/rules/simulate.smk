rule simulate:
    """Run the motions in PyBullet."""
    input:
        motions=rules.augment.output.folder,
        recipe=recipe("simulate"),
    output:
        folder=directory(WORK / "simulate/{batch}"),
    log:
        LOGS / "simulate/{batch}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "simulate"),
    params:
        settings=config["simulation"],
    script:
        "../scripts/simulate.py"


rule sense:
    """Put sensors on the simulated motions and write the tables."""
    input:
        simulations=rules.simulate.output.folder,
        recipe=recipe("sense"),
    output:
        folder=directory(OUT / "sim/{batch}"),
    log:
        LOGS / "sense/{batch}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "sense"),
    params:
        settings=config["sensors"],
        seed=config["seed"],
    script:
        "../scripts/sense.py"


rule index:
    """List the tables."""
    input:
        folders=per_batch(rules.sense.output.folder),
        recipe=recipe("index"),
    output:
        table=OUT / "sim/index.csv",
    log:
        LOGS / "index.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "index"),
    script:
        "../scripts/index.py"


rule scenario:
    """Simulate the sessions that a study's paper recorded."""
    input:
        recipe=recipe("scenario"),
    output:
        folder=directory(OUT / "sim/{scenario}-{part}"),
    log:
        LOGS / "scenario/{scenario}-{part}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "scenario"),
    params:
        people=lambda wildcards: PLAN.scenario_people(wildcards.scenario)[int(wildcards.part)],
        settings=lambda wildcards: PLAN.scenario_settings(wildcards.scenario),
        seed=config["seed"],
    script:
        "../scripts/scenario.py"


rule manifest:
    """Record what made the synthetic dataset, and describe it."""
    input:
        folders=PLAN.dataset_folders(),
        listing=rules.index.output.table,
        recipe=recipe("manifest"),
    output:
        manifest=OUT / "sim/manifest.json",
        card=OUT / "sim/dataset_card.md",
    log:
        LOGS / "manifest.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "manifest"),
    params:
        settings=PLAN.dataset_settings(),
    script:
        "../scripts/manifest.py"
