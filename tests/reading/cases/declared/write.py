"""Writes small files that each declare something about their values. Needs: pip install netCDF4 pyarrow"""

import datetime
import os

import netCDF4
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

os.chdir(os.path.dirname(os.path.abspath(__file__)))
HOURS = "hours since 2024-01-02"


def netcdf(name, variables, format="NETCDF3_CLASSIC"):
    """Each variable is its dimensions, its stored values and its attributes."""
    with netCDF4.Dataset(name, "w", format=format) as file:
        for key, (dimensions, values, attributes) in variables.items():
            values = np.asarray(values, getattr(values, "dtype", "f8"))
            for dimension, length in zip(dimensions.split(), values.shape):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, length)
            variable = file.createVariable(key, values.dtype, dimensions.split())
            variable.set_auto_maskandscale(False)
            variable[:] = values
            variable.setncatts(attributes)


def bounded(times, bounds):
    return {"time": ("time", times, {"units": HOURS, "bounds": "ends"}), "ends": ("time two", bounds, {})}


def steps(name, bounds):
    """One run of totals, whose lead times stand at the start of their bounds."""
    rain = [[[end, end + 1] for _, end in bounds]]
    variables = {
        "run": ("run", [0], {"units": HOURS, "standard_name": "forecast_reference_time"}),
        "step": ("step", [start for start, _ in bounds], {"units": "hours", "bounds": "ends"}),
        "ends": ("step two", bounds, {}),
        "tp": ("run step number", rain, {"units": "mm", "cell_methods": "step: sum"}),
    }
    netcdf(name, variables)


days = [[0, 24], [24, 48], [48, 72]]
rain = ("time", [1, 2, 3], {"units": "mm", "cell_methods": "time: sum"})
temperature = ("time", [281, 282, 283], {"units": "K", "cell_methods": "time: point"})
netcdf("days-by-start.nc", {**bounded([0, 24, 48], days), "t2m": temperature, "precip": rain})
netcdf("days-by-noon.nc", {**bounded([12, 36, 60], days), "precip": rain})
steps("steps.nc", [[0, 6], [6, 12], [12, 18]])
steps("since-start.nc", [[0, 6], [0, 12], [0, 18]])
steps("buckets.nc", [[0, 3], [0, 6], [6, 9], [6, 12]])

daily = {"time": ("time", [0, 24, 48], {"units": HOURS})}
packing = {"units": "K", "scale_factor": 0.01, "add_offset": 280.0, "valid_range": np.array([150, 400], "f4")}
netcdf("unpacked-range.nc", {**daily, "t2m": ("time", np.array([100, 200, 500], "i2"), packing)})
netcdf("latin1-unit.nc", {**daily, "t2m": ("time", [7.85, 8.85, 9.85], {"units": "°C".encode("latin-1")})}, "NETCDF4")

dates = [datetime.date(2024, 1, day) for day in (2, 3, 4, 5)]
ragged = pa.table({"date": dates, "obs": [1.5] * 4, "members": [[1.25, 2, 3], [4, None, 6], None, [7, 8]]})
pq.write_table(ragged, "ragged.parquet", data_page_version="2.0", row_group_size=3)
series = ragged.append_column("valid", pa.array([dates[:3]] * 4))
pq.write_table(series, "series.parquet")
ids = pa.table({"date": dates[:2], "station": [2**53 + 1, 2**53], "obs": [1.5, -999], "m1": [2.5] * 2, "m2": [3.5] * 2})
pq.write_table(ids, "long-ids.parquet")
midnights = [datetime.datetime(2024, 1, day, 23, tzinfo=datetime.UTC) for day in (1, 2, 3, 4)]
for name, zone in [("offset", "+01:00"), ("unknown-zone", "Nowhere/Town")]:
    times = pa.array(midnights).cast(pa.timestamp("s", zone))
    pq.write_table(pa.table({"date": times, "obs": [1.5] * 4, "m1": [2.5] * 4, "m2": [3.5] * 4}), f"{name}.parquet")
