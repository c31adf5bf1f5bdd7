#!/usr/bin/env bash
# Builds the packages for R and Python, installs them outside the clone, and tests them there against the tool.
# usage: scripts/checks/clients.sh TOOL
set -euo pipefail

ECOSWEEP=$(realpath "${1:?usage: $0 TOOL}")
export ECOSWEEP
clients=$(realpath "$(dirname "$0")/../../clients")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# With an empty repository of its own, the check asks no server.
mkdir -p repository/src/contrib
touch repository/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$scratch/repository'))" >profile.R
export R_PROFILE_USER=$scratch/profile.R

R CMD build "$clients/r"
R CMD check --no-manual ecosweep_*.tar.gz
grep -qx 'Status: OK' ecosweep.Rcheck/00check.log

# The linter knows the functions of the other files only from the installed package.
R_LIBS=$scratch/ecosweep.Rcheck Rscript \
  -e 'linters <- lintr::linters_with_defaults(lintr::line_length_linter(132))' \
  -e 'found <- lintr::lint_package(commandArgs(TRUE), linters = linters)' \
  -e 'print(found); quit(status = min(length(found), 1))' "$clients/r"

cp -r "$clients/python" python
flake8 --max-line-length 132 python
mypy --config-file python/pyproject.toml python/src
/usr/bin/python3 -m build --no-isolation --outdir built python >build.log || { cat build.log; exit 1; }
/usr/bin/python3 -m pip install --quiet --no-deps --no-index --target installed built/*.whl
PYTHONPATH=$scratch/installed /usr/bin/python3 -m pytest --quiet python/tests

# example LANGUAGE
example() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/p" "$clients/../docs/how-to/r-and-python.md" | grep -v '^```'; }

# The examples of the manual give the same runs in both languages.
mkdir in-r in-python
(cd in-r && example r | R_LIBS=$scratch/ecosweep.Rcheck Rscript - >/dev/null)
(cd in-python && example python | PYTHONPATH=$scratch/installed /usr/bin/python3 - >/dev/null)
diff <(sort in-r/results/birds/runs.csv) <(sort in-python/results/birds/runs.csv)
