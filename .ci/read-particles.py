"""Checks, with h5py, that the particles.h5 of a run without cuts holds the totals of its result.json,
and that the same run in Ptarmigan's layout has the same particles, in the types that Ptarmigan insists on."""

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
        assert group.attrs["numParticles"] == len(weight)
        charge = group.attrs["totalCharge"] * group.attrs["chargeUnitSI"]
        np.testing.assert_allclose(charge, abs(group["charge"].attrs["value"]) * weight.sum(), rtol=1e-9)
        np.testing.assert_allclose(weight @ energy, total * found["mean_energy_mev"]["value"], rtol=1e-5)
    assert np.array_equal(particles["electron/id"], np.arange(result["primaries"]))
    assert len(particles["photon/id"]) > 0 and len(particles["positron/id"]) == 0
    assert np.isin(particles["photon/parentId"], particles["electron/id"]).all()

    parents = particles["photon/parentId"][:].astype(int)
    assert np.array_equal(particles["electron/photonsEmitted"], np.bincount(parents, minlength=result["primaries"]))

    boolean = h5py.h5t.enum_create(h5py.h5t.STD_U8LE)
    boolean.enum_insert(b"false", 0)
    boolean.enum_insert(b"true", 1)
    with h5py.File(Path(sys.argv[2]) / "particles.h5") as other:
        flag = other["config/output/laser_defines_positive_z"]
        assert flag.id.get_type().equal(boolean) and flag.shape == () and flag[()] == 1
        assert other["config/unit/momentum"][()] == b"GeV/c"
        photons = other["final-state/photon"]
        assert photons["momentum"].id.get_type().equal(h5py.h5t.array_create(h5py.h5t.IEEE_F64LE, (4,)))
        assert photons["weight"].id.get_type().equal(h5py.h5t.IEEE_F64LE)
        assert photons["id"].id.get_type().equal(h5py.h5t.STD_U64LE)
        assert np.array_equal(photons["parent_chi"], particles["photon/birthChi"])
        assert other["final-state/electron/n_gamma"].id.get_type().equal(h5py.h5t.IEEE_F64LE)
        np.testing.assert_allclose(1e3 * photons["momentum"][:][:, 3], particles["photon/momentum/z"], rtol=1e-12)
        np.testing.assert_allclose(1e-3 * photons["position"][:][:, 0], C * particles["photon/time"][:], rtol=1e-12)
