#!/usr/bin/env python3
"""Prints the Chebyshev fits in Elementary.cs and Trigonometry.cs, highest power first. Needs mpmath."""
from mpmath import atan, atanh, chebyfit, erfc, exp, log, mp, mpf, sqrt

mp.dps = 50


def show(name, function, interval, terms):
    coefficients = chebyfit(function, interval, terms)
    print(f"{name}:", ", ".join(repr(float(c)) for c in coefficients))


def scaled_erfc(t):
    x = 4 * (1 + t) / (1 - t)
    return exp(x * x) * erfc(x) * (x + 4)


half = log(2) / 2 * 1.001
show("exp", lambda r: (exp(r) - 1 - r) / r**2, [-half, half], 10)
show("log", lambda w: (2 * atanh(sqrt(w)) / sqrt(w) - 2) / w, [1e-30, (3 - 2 * sqrt(2)) ** 2 * 1.001], 7)
show("erfc", scaled_erfc, [-1, mpf(11) / 19], 20)
show("atan", lambda w: (atan(sqrt(w)) / sqrt(w) - 1) / w, [mpf(10) ** -30, (sqrt(2) - 1) ** 2 * 1.001], 11)
