#!/bin/sh
# Makes the images of the manual and the README again. Campaigns that RESULTS already holds are not computed twice.
# first-model.png is the figure of traits that docs/tutorials/first-model.md draws.
# usage: scripts/maintenance/make-gallery.sh ECOSWEEP [RESULTS]    (by default, results/)
set -eu

tool=$1
results=${2:-results}
images=$(dirname "$0")/../../docs/images
mkdir -p "$images"

# figure CAMPAIGN FIGURE IMAGE
figure() {
  "$tool" run "$1" --out "$results/$1" --quiet >/dev/null
  "$tool" report "$results/$1"
  cp "$results/$1/figures/$2.png" "$images/$3.png"
}

# picture CAMPAIGN ROW PICTURE IMAGE, of the first run whose row in runs.csv holds ROW
picture() {
  "$tool" run "$1" --out "$results/$1" --quiet >/dev/null
  run=$(grep -F -m 1 -e "$2" "$results/$1/runs.csv" | cut -d, -f1)
  "$tool" inspect "$results/$1" "$run" >/dev/null
  cp "$results/$1/inspect/$run/$3.png" "$images/$4.png"
}

# example PAGE NAME FIGURE IMAGE, of the campaign whose files a page holds
example() {
  mkdir -p "$results/$2-files"
  for file in "$2.model" "$2.toml"; do
    sed -n "/title=\"$file\"/,/^\`\`\`\$/p" "$images/../$1" | grep -v '^```' >"$results/$2-files/$file"
  done
  "$tool" run "$results/$2-files/$2.toml" --out "$results/$2" --quiet >/dev/null
  "$tool" report "$results/$2"
  cp "$results/$2/figures/$3.png" "$images/$4.png"
}

example ../README.md lake P-against-loading lake
example how-to/sensitivity.md uncertain sensitivity-prey sensitivity
example how-to/paper-figures.md invasion invasibility invasibility
figure hoi-diversity richness hoi-diversity
cp "$results/hoi-diversity/figures/contrast-richness-2.png" "$images/contrast.png"
figure richness-ratio richness-ratio richness-ratio
figure essential-resources outcome essential-resources
figure predator-prey predator-traits predator-traits
figure warming ranges warming
figure turing patterns turing
figure food-chain bifurcations bifurcations
figure hysteresis loop hysteresis
figure storage-effect persistence persistence
figure metacommunity losses losses
figure penguins bills penguins
picture hoi-diversity ,evoHOI,0.1,medium, traits-end traits-end
picture two-axes ,heritable, trait-plane trait-plane
picture essential-dynamics ,0.77,1, isoclines isoclines
