# A solver as a program: any dimod sampler, here its reference simulated annealer. It needs the package dimod.
#   tensorfolio compare --sizes XS,S --solvers annealing,./experiments/solvers/dimod-sampler.py
import json
import random
import sys

import dimod

job = json.load(sys.stdin)
qubo = job["qubo"]
model = dimod.BinaryQuadraticModel(dict(enumerate(qubo["linear"])), {}, qubo["offset"], "BINARY")
model.add_quadratic_from(qubo["quadratic"])
model.normalize()  # so that one range of temperatures suits any problem

# This sampler draws from Python's own generator. Each answer is printed at once, in case time runs out.
random.seed(job["seed"])
sampler = dimod.SimulatedAnnealingSampler()
for _ in range(job["options"].get("reads", 10)):
    sweeps = job["options"].get("sweeps", 200)
    sample = sampler.sample(model, num_reads=1, num_sweeps=sweeps, beta_range=(1, 200)).first.sample
    print(json.dumps({"bits": [int(sample[bit]) for bit in range(len(qubo["linear"]))]}), flush=True)
