"""`write FOLDER` simulates the test files of the EUMETNET benchmark at full size. `read FOLDER` reads one lead time of
them with xarray, and prints the seconds that took after the imports. Needs: pip install xarray netCDF4"""

import sys
import time

import numpy as np
import pandas as pd
import xarray as xr

STATIONS, RUNS, LEADS, MEMBERS = 229, 730, 21, 51
task, folder = sys.argv[1:]


def write():
    random = np.random.default_rng(1)
    truth = 280 + 6 * random.standard_normal((STATIONS, 4 * RUNS + LEADS), "float32")
    observed = truth[:, 4 * np.arange(RUNS)[:, None] + np.arange(LEADS)]
    members = random.standard_normal((*observed.shape, MEMBERS), "float32")
    members += (observed + random.standard_normal(observed.shape, "float32"))[..., None]
    coordinates = {
        "station_id": 1000 + np.arange(STATIONS),
        "time": pd.date_range("2017-01-01", periods=RUNS),
        "step": pd.to_timedelta(6 * np.arange(LEADS), unit="h"),
        "station_name": ("station_id", [f"Station {number}" for number in range(STATIONS)]),
        "station_latitude": ("station_id", random.uniform(46, 53, STATIONS).round(4)),
        "station_longitude": ("station_id", random.uniform(3, 10, STATIONS).round(4)),
        "station_altitude": ("station_id", random.uniform(0, 1500, STATIONS).round()),
    }
    rows = ("station_id", "time", "step")
    xr.Dataset({"t2m": (rows, observed.round(1), {"units": "K"})}, coordinates).to_netcdf(f"{folder}/observations.nc")
    forecasts = xr.Dataset({"t2m": ((*rows, "number"), members, {"units": "K"})}, coordinates)
    forecasts = forecasts.assign_coords(number=range(MEMBERS))
    forecasts.to_netcdf(f"{folder}/forecasts.nc")
    # A new run starts after the last observation, which is five days after the last run's start.
    last = forecasts.isel(time=[-1])
    last.assign_coords(time=last.time + np.timedelta64(6, "D")).to_netcdf(f"{folder}/run.nc")


def read():
    began = time.perf_counter()
    for name in ["forecasts", "observations"]:
        xr.open_dataset(f"{folder}/{name}.nc", decode_timedelta=True).t2m.sel(step="48h").load()
    print(time.perf_counter() - began)


{"write": write, "read": read}[task]()
