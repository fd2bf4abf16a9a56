"""What the first release promised, as `store.py` recorded it there. Only additions may differ."""

import gzip
import json
import pickle
from pathlib import Path

STORED = Path(__file__).parent / "stored"


def stored(name):
    data = (STORED / name).read_bytes()
    return json.loads(data) if name.endswith(".json") else pickle.loads(gzip.decompress(data))
