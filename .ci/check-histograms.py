"""Computes every histogram of a run anew with NumPy, from its particles.h5 and its deck, and compares: bins, totals,
means, spreads and, where each particle's primary is known, their error bars. Arguments: the folder and the tolerance.
The beam must have one energy and no divergence, and the laser must travel along +z."""

import json
import sys
from pathlib import Path

import h5py
import numpy as np

MASS = 0.51099895
UNITS = {"GeV": 1e3, "MeV": 1, "GeV/c": 1e3, "MeV/c": 1, "mrad": 1, "rad": 1e3, "m": 1e3, "mm": 1, "um": 1, "fs": 1}
GROUPS = 256

folder, tolerance = Path(sys.argv[1]), float(sys.argv[2])
result = json.loads((folder / "result.json").read_text())
deck = result["deck"]


def number(text):
    """In the result's units: the decks give screens in m or mm, and birthplaces in um."""
    value, *unit = str(text).split()
    return float(value) * (UNITS[unit[0]] if unit else 1)


angle = number(deck["beam"]["collision_angle"]) / 1e3
# The beam's x and y, and its direction.
BEAM = np.array([[np.cos(angle), 0, -np.sin(angle)], [0, 1, 0], [-np.sin(angle), 0, -np.cos(angle)]])


def quantities(group, species, screen):
    def vector(name, parts="xyz"):
        return np.array([group[name][part][:] for part in parts])

    p, mass = vector("momentum"), 0 if species == "photon" else MASS
    size = np.linalg.norm(p, axis=0)
    energy = np.hypot(size, mass)
    (ux, uy, along), place = BEAM @ p, BEAM @ vector("position") * 1e3
    x, y = place[:2] + np.array([ux, uy]) * (screen - place[2]) / along
    beam = number(deck["beam"]["energy"])
    found = dict(zip(["px", "py", "pz"], p), energy=energy, kinetic_energy=size**2 / (energy + mass))
    found.update(x=x, y=y, r=np.hypot(x, y), arrives=along > 0, chi=group["birthChi"][:])
    found["light_front_fraction"] = (energy - p[2]) / (beam + np.sqrt(beam**2 - MASS**2) * np.cos(angle))
    for name, sides in dict(theta=(np.hypot(ux, uy), along), theta_x=(ux, along), theta_y=(uy, along), phi=(uy, ux)).items():
        found[name] = 1e3 * np.arctan2(*sides)
    if "photonsEmitted" in group:
        found["photons_per_primary"] = group["photonsEmitted"][:].astype(float)
    if "birthA0" in group:
        found["birth_a0"] = group["birthA0"][:]
    if "birthTime" in group:
        found.update(zip(["birth_x", "birth_y", "birth_z"], 1e6 * vector("birthPosition")))
        found["birth_t"] = 1e15 * group["birthTime"][:]
    if "spin" in group:
        found.update(zip(["spin_x", "spin_y", "spin_z"], vector("spin")))
        found["helicity"] = (vector("spin") * p).sum(axis=0) / size
    if "stokes" in group:
        s1, s2, s3 = vector("stokes", ["s1", "s2", "s3"])
        found.update(stokes_1=s1, stokes_2=s2, stokes_3=s3, helicity=s3)
        n = p / size
        first = np.array([[1], [0], [0]]) - n * n[0]
        first /= np.linalg.norm(first, axis=0)
        for name, a, b in zip(["pol_x", "pol_y"], first, np.cross(n, first, axis=0)):
            found[name] = (a * a * (1 + s1) + b * b * (1 - s1)) / 2 + a * b * s2
    return found


def ratio_error(top, bottom, top_groups, bottom_groups):
    top, bottom = np.bincount(top_groups, top, GROUPS), np.bincount(bottom_groups, bottom, GROUPS)
    return np.sqrt(((top - top.sum() / bottom.sum() * bottom) ** 2).sum() * GROUPS / (GROUPS - 1)) / bottom.sum()


def check(name, group, beam_weights):
    asked, histogram = deck["histograms"][name], result["histograms"][name]
    values = quantities(group, asked["species"], number(asked.get("screen", 0)))
    ids = group["id"][:]
    is_primary = ids < 2**63
    named = [axis["of"] for axis in histogram["axes"]] + list(asked.get("where", {})) + [asked.get("mean_of", "")]
    passes = values["arrives"].copy() if "screen" in asked else np.full(len(ids), True)
    if any(of == "chi" or of.startswith("birth_") for of in named):
        passes &= ~is_primary
    if "photons_per_primary" in named:
        passes &= is_primary
    for of, bounds in asked.get("where", {}).items():
        low, high = number(bounds.get("min", "-inf")), number(bounds.get("max", "inf"))
        passes &= (values[of] >= low - 5e-7 * abs(low)) & (values[of] <= high + 5e-7 * abs(high))
    assert passes.sum() > 20 and ("where" not in asked or not passes.all()), f"{name} tests nothing"
    values = {of: column[passes] for of, column in values.items()}
    w = group["weighting"][:][passes] * values.get(asked["weight"], 1) / beam_weights.sum()

    def same(what, found, expected, scale, slack=0):
        assert np.all(np.abs(np.array(found) - expected) <= tolerance * scale + slack), (name, what, found, expected)

    def mean_and_rms(v):
        weights = np.maximum(w, 0)
        mean = np.average(v, weights=weights)
        return mean, np.sqrt(np.average((v - mean) ** 2, weights=weights))

    groups = (group["parentId"][:][passes] % GROUPS).astype(int) if deck["physics"]["pairs"] == "none" else None
    same("total", histogram["total"]["value"], w.sum(), np.abs(w).sum())
    if groups is not None:
        error = ratio_error(w * beam_weights.sum(), beam_weights, groups, np.arange(len(beam_weights)) % GROUPS)
        same("total's error", histogram["total"]["error"], error, np.abs(w).sum())
    for axis in histogram["axes"] if asked["weight"] != "helicity" else []:
        v = values[axis["of"]]
        mean, rms = mean_and_rms(v)
        same("mean", axis["mean"]["value"], mean, np.hypot(mean, rms))
        same("rms", axis["rms"]["value"], rms, rms + abs(mean) / 10)
        if groups is not None and (w >= 0).all():
            same("mean's error", axis["mean"]["error"], ratio_error(w * v, w, groups, groups), np.hypot(mean, rms))
            same("rms's error", axis["rms"]["error"], ratio_error(w * (v - mean) ** 2, w, groups, groups) / 2 / rms, rms + abs(mean))

    sample, edges = [values[axis["of"]] for axis in histogram["axes"]], [np.array(axis["edges"]) for axis in histogram["axes"]]
    # Rounding may put a particle on an edge into either bin.
    on_edge = np.any([np.abs(v[:, None] - e).min(axis=1) < 2e-6 * np.abs(e).max() for v, e in zip(sample, edges)], axis=0)
    assert on_edge.mean() < 0.02, f"{name} has its particles on its edges"
    binned = lambda weights: np.histogramdd(sample, edges, weights=weights)[0].ravel()
    same("bins", histogram["values"], binned(w), binned(np.abs(w)), np.abs(w[on_edge]).sum())
    outside = histogram["underflow"] + histogram["overflow"]
    same("outside", outside, w.sum() - binned(w).sum(), np.abs(w).sum(), np.abs(w[on_edge]).sum())
    if "mean_of" in asked:
        v, means = values[asked["mean_of"]], histogram["mean_of"]
        same("mean_of", means["mean"]["value"], mean_and_rms(v)[0], np.hypot(*mean_and_rms(v)))
        sums = np.array(means["values"]) * histogram["values"]
        same("means in bins", sums, binned(w * v), binned(np.abs(w * v)), np.abs(w * v)[on_edge].sum())
        if groups is not None and not on_edge.any():
            for inside, error in zip((sample[0][:, None] >= edges[0][:-1]).T & (sample[0][:, None] < edges[0][1:]).T, means["errors"]):
                expected = ratio_error(w * v * inside, w * inside, groups, groups) if inside.any() else 0
                same("errors in bins", error, expected, np.abs(v).max())


with h5py.File(folder / "particles.h5") as file:
    particles = file["data/0/particles"]
    beam_weights = particles["electron/weighting"][:][particles["electron/id"][:] < 2**63]
    for name, asked in deck["histograms"].items():
        check(name, particles[asked["species"]], beam_weights)
    print(len(deck["histograms"]))
