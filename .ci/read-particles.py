"""Checks, with h5py, that the particles.h5 of a run without cuts holds the totals of its result.json."""

import json
import sys
from pathlib import Path

import h5py
import numpy as np

C = 299792458.0
MEV = 1.602176634e-13

folder = Path(sys.argv[1])
result = json.loads((folder / "result.json").read_text())
with h5py.File(folder / "particles.h5") as file:
    assert file.attrs["openPMD"] == b"1.1.0"
    particles = file["data/0/particles"]
    for name, found in result["species"].items():
        group = particles[name]
        momentum = np.array([part[:] * part.attrs["unitSI"] for part in group["momentum"].values()])
        energy = np.hypot(np.linalg.norm(momentum, axis=0) * C, group["mass"].attrs["value"] * C**2) / MEV
        weight = group["weighting"][:]
        total = found["total"]["value"]
        np.testing.assert_allclose(weight.sum(), total, rtol=1e-9)
        np.testing.assert_allclose(weight @ energy, total * found["mean_energy_mev"]["value"], rtol=1e-5)
    assert np.array_equal(particles["electron/id"], np.arange(result["primaries"]))
    assert len(particles["photon/id"]) > 0 and len(particles["positron/id"]) == 0
    assert np.isin(particles["photon/parentId"], particles["electron/id"]).all()
