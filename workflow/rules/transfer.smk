TRANSFER = PLAN.transfer
WALKERS = {
    "gaits": per_batch(rules.fit.output.folder),
    "simulations": per_batch(rules.simulate.output.folder),
}


rule real_windows:
    """Cut the real windows that the experiment trains or tests on."""
    input:
        table=lambda wildcards: PLAN.real_tables(wildcards.study, wildcards.dataset),
        recipe=recipe("real_windows"),
    output:
        windows=WORK / "transfer/{study}/{case}/real-{dataset}.npz",
    log:
        LOGS / "real_windows/{study}-{case}-{dataset}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "real_windows"),
    script:
        "../scripts/real_windows.py"


rule simulated_windows:
    """Cut every simulated window that a study can use."""
    input:
        folders=lambda wildcards: PLAN.simulated_folders(wildcards.study),
        recipe=recipe("simulated_windows"),
    output:
        windows=WORK / "transfer/{study}/{case}/simulated.npz",
    log:
        LOGS / "simulated_windows/{study}-{case}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "simulated_windows"),
    script:
        "../scripts/simulated_windows.py"


rule pocket_windows:
    """Draw more phones on the simulated walkers, as generated or under an ablation."""
    input:
        **WALKERS,
        recipe=recipe("pocket_windows"),
    output:
        windows=WORK / "transfer/pockets/{variant}.npz",
    log:
        LOGS / "pocket_windows/{variant}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "pocket_windows"),
    params:
        config=lambda wildcards: TRANSFER.simulator_config(wildcards.variant),
        ran=TRANSFER.simulator_config(),
        draws=config["transfer"]["pocket_draws"],
    script:
        "../scripts/pocket_windows.py"


rule calibrate:
    """Fit the simulator's settings to one fold's unlabelled training people, and draw with them."""
    input:
        **WALKERS,
        real=lambda wildcards: TRANSFER.real_windows("activity", wildcards.case),
        recipe=recipe("calibrate"),
    output:
        windows=WORK / "transfer/calibrated/{case}-{fold}.npz",
        found=WORK / "transfer/calibrated/{case}-{fold}.json",
    log:
        LOGS / "calibrate/{case}-{fold}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "calibrate"),
    params:
        ran=TRANSFER.simulator_config(),
        draws=config["transfer"]["pocket_draws"],
    script:
        "../scripts/calibrate.py"


rule curves:
    """Train the compact model in every way, and test it on real people."""
    input:
        real=lambda wildcards: TRANSFER.real_windows(wildcards.study, wildcards.case, True),
        simulated=lambda w: TRANSFER.simulated_windows(w.study, w.case, w.model),
        recipe=recipe("curves"),
    output:
        result=WORK / "transfer/{study}/{case}/{model}-{repeat}.json",
    log:
        LOGS / "curves/{study}-{case}-{model}-{repeat}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "curves"),
    params:
        settings=lambda wildcards: TRANSFER.curve_settings(wildcards.study, wildcards.model),
        seeds=lambda w: TRANSFER.seeds(w.study, w.model, w.repeat),
    script:
        "../scripts/curves.py"


rule gap:
    """Measure how far the simulated windows are from the real ones."""
    input:
        real=lambda wildcards: TRANSFER.real_windows(wildcards.study, wildcards.case),
        simulated=lambda wildcards: TRANSFER.simulated_windows(wildcards.study, wildcards.case),
        recipe=recipe("gap"),
    output:
        result=WORK / "transfer/{study}/{case}/gap.json",
    log:
        LOGS / "gap/{study}-{case}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "gap"),
    script:
        "../scripts/gap.py"
