# Writes scipy-cases.json. It needs SciPy 1.15 or later.
import json

import numpy as np
import scipy
from scipy import stats

rng = np.random.default_rng(1)
tests, intervals, slopes = [], [], []
for count in [6, 7, 10, 13, 14, 25, 50, 51, 120]:
    smooth = np.round(rng.normal(0.3, 1, count), 6)
    tied = np.round(rng.normal(0.6, 2, count))
    for values in [smooth, tied, np.where(tied == 0, 1, tied), np.append(smooth[1:], 0)]:
        tests.append({"differences": values.tolist(), "p": stats.wilcoxon(values).pvalue})
    for values in [smooth, tied]:
        low, high = stats.quantile_test(values).confidence_interval(0.95)
        intervals.append({"values": values.tolist(), "median": np.median(values), "low": low, "high": high})
for count in [3, 4, 6, 20]:
    xs = np.round(rng.uniform(1, 8, count), 4)
    ys = np.round(1.5 * xs + rng.normal(0, 1, count), 4)
    fit = stats.linregress(xs, ys)
    margin = stats.t.ppf(0.975, count - 2) * fit.stderr
    slopes.append({"xs": xs.tolist(), "ys": ys.tolist(), "slope": fit.slope, "low": fit.slope - margin, "high": fit.slope + margin})
print(json.dumps({"scipy": scipy.__version__, "tests": tests, "intervals": intervals, "slopes": slopes}))
