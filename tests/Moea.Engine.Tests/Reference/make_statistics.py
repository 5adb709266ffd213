"""Prints statistics.jsonl: SciPy's and NumPy's figures for seeded pairs of samples, with and without ties."""
import json

import numpy as np
import scipy
from scipy import stats

random = np.random.default_rng(1)
for n, m in [(1, 1), (2, 3), (3, 3), (5, 5), (4, 11), (10, 10), (30, 30), (35, 20), (50, 50), (51, 8), (120, 100)]:
    for shift, decimals in [(0, 6), (1, 6), (6, 6), (0.7, 0), (3, 0)]:
        a, b = random.normal(0, 1, n).round(decimals), random.normal(shift, 1, m).round(decimals)
        both = np.concatenate([a, b])
        exact = len(np.unique(both)) == n + m and max(n, m) <= 50
        test = stats.mannwhitneyu(a, b, alternative="two-sided", method="exact" if exact else "asymptotic")
        row = {
            "a": a.tolist(), "b": b.tolist(), "u": test.statistic, "p": test.pvalue, "exact": exact,
            "ranks": stats.rankdata(both).tolist(), "median": np.median(a), "iqr": stats.iqr(a), "mean": a.mean(),
            "sd": a.std(ddof=1) if n > 1 else 0, "source": f"SciPy {scipy.__version__}",
        }
        print(json.dumps(row, separators=(",", ":")))
