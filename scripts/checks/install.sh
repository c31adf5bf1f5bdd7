#!/bin/sh
# Installs the tool outside the checkout in each way that docs/how-to/install.md gives, and uses it.
# The clone has the last commit, without uncommitted changes.
set -eu
cd "$(dirname "$0")/../.."

umask 022
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

dotnet pack src/EcoSweep.Cli --output "$scratch/packages" --verbosity quiet
for package in "$scratch"/packages/ecosweep.[a-z]*.nupkg; do
  unzip -q "$package" -d "$package.files"
  scripts/checks/native-libraries.sh "$package.files"
  scripts/checks/notices.sh "$package.files"/tools/*/*
done

dotnet tool install ecosweep --tool-path "$scratch/from-package" --source "$scratch/packages" >/dev/null
scripts/checks/tool.sh "$scratch/from-package/ecosweep"

# What any other platform would be given.
dotnet tool install ecosweep.any --tool-path "$scratch/portable" --source "$scratch/packages" >/dev/null
scripts/checks/tool.sh "$scratch/portable/ecosweep"

scripts/install.sh --git "file://$PWD" --tool-path "$scratch/from-git" >/dev/null
scripts/checks/tool.sh "$scratch/from-git/ecosweep"

# Anyone may run it, as a service's own user must.
test -z "$(find -L "$scratch/from-git/ecosweep" ! -perm -a+rx)"
if [ "$(id -u)" = 0 ]; then
  chmod a+rx "$scratch"
  setpriv --reuid nobody --regid nogroup --clear-groups "$scratch/from-git/ecosweep" --version
fi
