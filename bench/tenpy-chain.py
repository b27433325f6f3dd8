"""Times TeNPy's two-site DMRG, without symmetries, until its energy is at most `goal`. JSON in and out."""
import json
import logging
import sys
import time
import warnings

warnings.simplefilter("ignore")
logging.disable(logging.WARNING)

import numpy
import tenpy
from tenpy.algorithms.dmrg import TwoSiteDMRGEngine
from tenpy.models.lattice import Chain
from tenpy.models.model import MPOModel
from tenpy.networks.mpo import MPOGraph
from tenpy.networks.mps import MPS
from tenpy.networks.site import SpinHalfSite
from tenpy.networks.terms import TermList

job = json.load(sys.stdin)
site = SpinHalfSite(conserve=None)
# Y is i times this matrix. Real tensors are quicker, and ours are real too.
site.add_op("y", numpy.array([[0.0, -1.0], [1.0, 0.0]]), hc=False)
NAMES = {"X": "Sigmax", "Y": "y", "Z": "Sigmaz"}
terms = [[(NAMES[letter], qubit) for letter, qubit in zip(letters, qubits)] for letters, qubits, _ in job["terms"]]
weights = [weight * (-1) ** (letters.count("Y") // 2) for letters, _, weight in job["terms"]]
chain = Chain(job["sites"], site)

began = time.perf_counter()
width = {"unit_cell_width": job["sites"]}
graph = MPOGraph.from_term_list(TermList(terms, weights), chain.mps_sites(), "finite", **width)
state = MPS.from_product_state(chain.mps_sites(), [("up", "down")[k % 2] for k in range(job["sites"])], **width)
options = {
    "chi_list": dict(enumerate(job["bonds"])),
    "trunc_params": {"svd_min": 1e-7},
    "N_sweeps_check": 1,
    "mixer": False,
    "combine": True,
}
engine = TwoSiteDMRGEngine(state, MPOModel(chain, graph.build_MPO()), options)
engine.pre_run_initialize()
energies = []
while len(energies) < 20 and (not energies or energies[-1] > job["goal"]):
    energies.append(float(engine.run_iteration()[0]))
print(json.dumps({"seconds": time.perf_counter() - began, "energies": energies, "version": tenpy.__version__}))
