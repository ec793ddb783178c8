"""pandas and scikit-learn bring threads of Python, OpenBLAS and OpenMP."""  # @begin

import numpy as np
import pandas as pd
from sklearn.cluster import KMeans
from sklearn.ensemble import RandomForestClassifier

points = np.random.default_rng(1).normal(size=(2000, 8))
table = pd.DataFrame(points).assign(kind=lambda rows: rows[0] > 0)
forest = RandomForestClassifier(4, n_jobs=2, random_state=1).fit(points, table.kind)
clusters = KMeans(3, n_init=1, random_state=1).fit(points)
total = 0
is_good = forest.score(points, table.kind) > 0.9
for amount in (is_good, len(clusters.labels_), len(points @ points.T)):
    total += amount  # @note
print(total)
