# What the module's checks need. The module itself needs NumPy alone.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - numpy=2
  - scipy=1
  - clarabel
  - cvxpy-base
  - joblib
  - osqp
  - pandas
  - scikit-learn
  - mypy
  - pip
  - pytest
  - ruff
  - setuptools
