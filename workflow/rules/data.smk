rule unpack:
    """Unpack a dataset's archive."""
    input:
        archive=lambda wildcards: given([PLAN.found[wildcards.dataset]]),
        recipe=recipe("unpack"),
    output:
        folder=directory(WORK / "data/{dataset}"),
    log:
        LOGS / "unpack/{dataset}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "unpack"),
    script:
        "../scripts/unpack.py"


rule import_dataset:
    """Read a real dataset into the table format."""
    input:
        folder=lambda wildcards: given(PLAN.folder(wildcards.dataset)),
        recipe=recipe("import_dataset"),
    output:
        table=WORK / "real/{dataset}.parquet",
    log:
        LOGS / "import_dataset/{dataset}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "import_dataset"),
    script:
        "../scripts/import_dataset.py"


rule import_own:
    """Read the user's own recordings for one study and site into the table format."""
    input:
        sheet=given(filter(None, [PLAN.recordings_sheet])),
        files=lambda wildcards: given(PLAN.own_files[f"own_{wildcards.own}"]),
        recipe=recipe("import_own"),
    output:
        table=WORK / "own/own_{own}.parquet",
    log:
        LOGS / "import_own/{own}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(PLAN, "import_own"),
    script:
        "../scripts/import_own.py"
