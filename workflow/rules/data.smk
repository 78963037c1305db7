rule unpack:
    """Unpack a dataset's archive."""
    input:
        archive=lambda wildcards: PLAN.found[wildcards.dataset],
    output:
        folder=directory(WORK / "data/{dataset}"),
    log:
        LOGS / "unpack/{dataset}.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/unpack.py"


rule import_dataset:
    """Read a real dataset into the table format."""
    input:
        folder=lambda wildcards: PLAN.folder(wildcards.dataset)[0],
    output:
        table=WORK / "real/{dataset}.parquet",
    log:
        LOGS / "import_dataset/{dataset}.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/import_dataset.py"
