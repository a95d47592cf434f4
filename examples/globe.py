"""Rain attenuation over the whole globe, on a local Dask cluster: python examples/globe.py [STEP] [FIGURE]"""

import sys
from pathlib import Path

import numpy as np
import psutil  # comes with Dask
import xarray as xr
from dask.distributed import Client, LocalCluster
from matplotlib.figure import Figure

from itu_ref import p618


def axis(name, values, units):
    return xr.DataArray(values, coords={name: values}, dims=name, attrs={"units": units})


def peak_memory():
    """In bytes. Where Linux's own count is not there, that of now: `getrusage` would include the parent's."""
    status = Path("/proc/self/status")
    if status.exists():
        return 1024 * int(status.read_text().partition("VmHWM:")[2].split()[0])
    return psutil.Process().memory_info().rss


def main(step=0.25, figure="globe.png"):
    step = float(step)
    link = {
        "latitude": axis("latitude", np.arange(-90, 90 + step / 2, step), "deg"),
        "longitude": axis("longitude", np.arange(-180, 180, step), "deg"),
        "frequency": axis("frequency", [12.0, 20.0, 30.0, 40.0], "GHz"),
        "p": axis("p", [0.01, 0.1, 1.0], "%"),
        "elevation": "30 deg",
    }
    lazy = p618.rain_attenuation(**link | {"latitude": link["latitude"].chunk(90)})  # nothing is computed yet
    workers = {"n_workers": 2, "threads_per_worker": 1, "memory_limit": "2GB"}
    with LocalCluster(**workers, host="127.0.0.1", dashboard_address=None) as cluster, Client(cluster) as client:
        fade = lazy.compute()
        peak = max(client.run(peak_memory).values())
    print(f"{dict(fade.sizes)}; a worker's peak was {peak / 1e9:.2f} GB")
    print(f"largest difference from NumPy: {float(abs(fade - p618.rain_attenuation(**link)).max()):.1e} dB")
    axes = Figure(figsize=(8, 3.7), layout="constrained").subplots()
    fade.sel(frequency=20, p=0.1).plot.imshow(ax=axes, cmap="turbo", cbar_kwargs={"label": "dB"})
    axes.set_title("Rain attenuation at 20 GHz and 30°, exceeded for 0.1 % of the year")
    axes.figure.savefig(figure, dpi=100)
    return fade, peak


if __name__ == "__main__":
    main(*sys.argv[1:])
