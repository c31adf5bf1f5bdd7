#!/usr/bin/env python3
"""Writes the generated plant-pollinator networks of the bundled campaign `mutualism` into campaigns/webs."""

import random
from pathlib import Path

FOLDER = Path(__file__).resolve().parents[2] / "campaigns" / "webs"


def nested_web(plants, animals, draw):
    """Links are likelier between generalists. The first animal visits every plant, and no other does."""
    links = [
        [int(a == 0 or draw() < 0.9 / (1 + 0.35 * p) ** 0.5 / (1 + 0.35 * a)) for a in range(animals)]
        for p in range(plants)
    ]
    for a in range(1, animals):
        links[0][a] = 1
        if all(row[a] for row in links):
            links[-1][a] = 0
    return links


FOLDER.mkdir(exist_ok=True)
for number in range(1, 11):
    plants, animals = 4 + number, 5 + 2 * number
    web = nested_web(plants, animals, random.Random(number).random)
    header = ",".join(["plants"] + [f"a{a + 1}" for a in range(animals)])
    rows = [",".join([f"p{p + 1}"] + [str(link) for link in row]) for p, row in enumerate(web)]
    (FOLDER / f"web{number}.csv").write_text("\n".join([header] + rows) + "\n")
