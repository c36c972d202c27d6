# micromamba create -f train/environment.yml -p FOLDER
channels: [conda-forge]
dependencies: [python=3.12, pytorch-cpu>=2.9, numpy, ruff, mypy]
