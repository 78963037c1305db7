# For macOS, where PyBullet has no wheels: conda env create -f environment.yml
name: exogait
channels: [conda-forge, bioconda, nodefaults]
dependencies:
  - python=3.11
  - ezc3d>=1.7
  - jinja2>=3.1
  - jsonschema>=4.20
  - matplotlib-base>=3.9
  - numpy>=2.0.2
  - openpyxl>=3.1
  - pandas>=2.2.3
  - pooch>=1.8
  - pyarrow>=17
  - pybullet>=3.2.5
  - pywavelets>=1.7
  - pyyaml>=6
  - requests>=2.32
  - scikit-learn>=1.5
  - scipy>=1.15
  - tqdm>=4.66
  - typer>=0.19
  - pip
  - pip:
      - ai-edge-litert>=2.1
      - c3d>=0.6
      - emd-signal>=1.6.4
      - snakemake>=9.13
      - snakemake-executor-plugin-slurm>=2
      - tensorflow>=2.20
