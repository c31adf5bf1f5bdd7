#!/bin/sh
# Builds the examples of docs/reference/library.md against the packed library, and compares their output with the tool's.
set -eu
cd "$(dirname "$0")/../.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
for project in Numerics Ecology; do
  dotnet pack src/EcoSweep.$project --output "$scratch/packages" --verbosity quiet
done

mkdir "$scratch/example"
sed -n '/^```csharp$/,/^```$/p' docs/reference/library.md | grep -v '^```' >"$scratch/example/Program.cs"

# Its own package folder keeps an earlier build of the same version from being used.
cat >"$scratch/example/example.csproj" <<PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <InvariantGlobalization>true</InvariantGlobalization>
    <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
    <RestoreAdditionalProjectSources>$scratch/packages</RestoreAdditionalProjectSources>
    <RestorePackagesPath>$scratch/restored</RestorePackagesPath>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="EcoSweep.Ecology" Version="$(dotnet msbuild src/EcoSweep.Ecology -getProperty:Version)" />
  </ItemGroup>
</Project>
PROJECT
dotnet run --project "$scratch/example" >"$scratch/library.txt"
ls "$scratch"/restored/ecosweep.ecology/*/lib/*/EcoSweep.Ecology.xml >/dev/null

cat >"$scratch/same.toml" <<CAMPAIGN
seed = 7
model = "evoHOI"
parameters = { species = 20, sigma = { uniform = [0.01, 0.03] } }
factors = { omega = [0.1, 0.2, 0.5] }
CAMPAIGN
dotnet run --project src/EcoSweep.Cli -- run "$scratch/same.toml" --out "$scratch/results" --quiet >/dev/null
awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
  { print "omega " $at["omega"] ": " $at["status"] ", " $at["richness"] " species" }' "$scratch/results/runs.csv" >"$scratch/tool.txt"

awk '/FromEquations\("""/ { inside = 1; next } /"""/ { inside = 0 } inside { sub(/^ +/, ""); print }' docs/reference/library.md >"$scratch/logistic.model"
cat >"$scratch/logistic.toml" <<CAMPAIGN
model = "logistic.model"
parameters = { species = 2, K = [2, 3] }
CAMPAIGN
dotnet run --no-build --project src/EcoSweep.Cli -- run "$scratch/logistic.toml" --out "$scratch/logistic" --quiet >/dev/null
awk -F, 'NR > 1 { printf "N: %.6f\n", $NF }' "$scratch/logistic/states.csv" >>"$scratch/tool.txt"

diff -i "$scratch/tool.txt" "$scratch/library.txt"
cat "$scratch/library.txt"
echo "ok: the library example gives the tool's numbers"
