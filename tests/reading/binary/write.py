"""Writes the NetCDF and Parquet files of the tests. All but hub.parquet hold one simulated ensemble, and expected.csv is
its clean table at 48 hours. Needs: pip install xarray netCDF4 h5netcdf h5py pandas pyarrow"""

import decimal
import os
import shutil

import netCDF4
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import xarray as xr

os.chdir(os.path.dirname(os.path.abspath(__file__)))
random = np.random.default_rng(1)
NAMES = ["Alta", "Bodø", "Mace Head"]
RUNS = pd.date_range("2021-03-01 12:00", periods=20)
STEPS = pd.to_timedelta([24, 48], unit="h")


def simulate():
    truth = 280 + 4 * random.normal(size=(3, len(RUNS) + 2))
    observed = np.stack([truth[:, 1:-1], truth[:, 2:]], axis=-1)
    members = observed[..., None] + random.normal(size=(*observed.shape, 1)) + random.normal(size=(*observed.shape, 4))
    members[1, 5, 1, 2] = observed[2, 7, 1] = observed[2, 8, 0] = np.nan
    rows = ("station_id", "time", "step")
    return xr.Dataset(
        {
            "t2m": ((*rows, "number"), members.round(2), {"units": "K"}),
            "obs": (rows, observed.round(2), {"units": "K"}),
        },
        coords={
            "station_id": [1049, 1152, 3963],
            "time": RUNS,
            "step": STEPS,
            "number": range(4),
            "station_name": ("station_id", NAMES),
            "station_latitude": ("station_id", [69.98, 67.27, 53.33]),
            "station_longitude": ("station_id", [23.36, 14.36, -9.9]),
            "station_altitude": ("station_id", [3.0, 11.0, 21.0]),
        },
    )


def folder(name):
    shutil.rmtree(name, ignore_errors=True)
    os.makedirs(name)
    return name


def classic(dataset, name, **options):
    dataset.to_netcdf(name, format="NETCDF3_64BIT", **options)


def long_table(data):
    table = data.reset_coords()[["t2m", "obs", "station_name"]].to_dataframe(["time", "step", "station_id", "number"])
    return table.reset_index().rename(columns={"station_name": "station"}).drop(columns="station_id")


def wide_table(data):
    table = long_table(data).pivot(index=["time", "step", "station", "obs"], columns="number", values="t2m")
    return table.rename(columns=str).rename_axis(columns=None).reset_index()


def write_text(data):
    table = wide_table(data.sel(step=STEPS[1:]))
    table.insert(0, "date", (table.pop("time") + table.pop("step")).dt.date)
    table.to_csv("expected.csv", index=False, float_format="%g")
    places = data.reset_coords()[["station_name", "station_latitude", "station_longitude"]].to_dataframe()
    places.columns = ["station", "lat", "lon"]
    table[["date", "station", "obs"]].merge(places).to_csv("observations.csv", index=False)


def write_benchmark(data):
    forecasts = data[["t2m"]].astype("float32").expand_dims(surface=[0.0], axis=-1)
    forecasts = forecasts.assign_coords(model_latitude=data.station_latitude + 9, valid_time=data.time + data.step)
    forecasts.to_netcdf("benchmark-forecasts.nc")
    data[["obs"]].rename(obs="t2m").drop_vars("station_name").to_netcdf("benchmark-observations.nc")
    # The same weather twice: 19 and 20 are the two years before the runs' dates.
    reforecasts = data.assign_coords(time=RUNS + pd.DateOffset(years=1)).expand_dims(year=[19, 20], axis=2)
    classic(reforecasts, "reforecasts.nc")


def write_encodings(data):
    named = data.rename(station_id="a", time="b", step="c", number="d", t2m="e", obs="measured")
    for name, standard_name in zip("bcde", ["forecast_reference_time", "forecast_period", "realization", "air_temperature"]):
        named[name].attrs["standard_name"] = standard_name
    packed = {"dtype": "int16", "scale_factor": 0.01, "add_offset": 280.0, "_FillValue": -32000, "zlib": True}
    encoding = {
        "e": {**packed, "shuffle": True, "chunksizes": (3, 1, 7, 2)},
        "measured": {"dtype": "float32", "_FillValue": None, "missing_value": -1.1},
        "b": {"units": "days since 1900-1-1 06:00:00 +06:00", "dtype": "float64", "calendar": "gregorian"},
        "c": {"units": "minutes"},
    }
    named.transpose("d", "c", "b", "a").to_netcdf("packed.nc", encoding=encoding)
    data.to_netcdf("zstd.nc", encoding={"t2m": {"compression": "zstd"}}, unlimited_dims=["time"])
    classic(data.transpose("time", ...), "classic.nc", unlimited_dims=["time"])
    groups = {"/": data.drop_vars(["t2m", "obs"]), "/forecast": data[["t2m"]], "/obs": data[["obs"]].rename(obs="t2m")}
    xr.DataTree.from_dict(groups).to_netcdf("groups.nc", engine="h5netcdf")
    days = xr.date_range("2021-03-01", periods=len(RUNS), calendar="360_day", use_cftime=True)
    classic(data.assign_coords(time=days), "360-day.nc")


def write_layouts(data):
    verif = data.rename(station_id="location", step="leadtime", number="ensemble_member", t2m="ensemble")
    verif = verif.drop_vars("ensemble_member").drop_attrs().assign(fcst=lambda own: own.ensemble.mean("ensemble_member"))
    verif = verif.assign_coords(time=RUNS.as_unit("s").astype("int64").astype("float64"), leadtime=[24.0, 48.0])
    classic(verif.assign_attrs(units="K", long_name="Temperature"), "verif.nc")

    observed = data.obs.isel(step=1, drop=True).assign_coords(time=RUNS + STEPS[1]).rename(time="valid_time")
    classic(data.assign(obs=observed).rename(time="init", step="lead"), "own-times.nc")
    classic(data.rename(station_id="i", number="j").drop_vars(["i", "j"]), "unnamed.nc")
    records = long_table(data).to_xarray()
    classic(records.assign(t2m=records.t2m.assign_attrs(units="K")), "records.nc")
    reports = pd.read_csv("observations.csv", parse_dates=["date"]).dropna().sort_values("station", kind="stable")
    counts = ("station", reports.groupby("station").size(), {"sample_dimension": "report"})
    series = {"t": ("report", reports.obs, {"units": "K"}), "time": ("report", reports.date), "row_size": counts}
    classic(xr.Dataset({**series, "label": ("station", NAMES, {"cf_role": "timeseries_id"})}), "ragged.nc")
    wind = {name: (data.t2m * 0 + speed).assign_attrs(units="m s**-1") for name, speed in [("u10", 3), ("v10", -4)]}
    aloft = (data.t2m - xr.DataArray([10, 30], coords={"level": [850, 500]})).assign_attrs(units="K")
    classic(data.assign(**wind, t=aloft).astype("float32"), "variables.nc")

    # The points lie 2 degrees apart. Each station's nearest has its forecasts, and all others are far off.
    north, east = [52.0, 54.0, 68.0, 70.0], [14.0, 16.0, 24.0, 350.0]
    grid = (data.t2m.isel(station_id=0, step=[1], drop=True) + 50).expand_dims(lat=north, lon=east).copy()
    for station, (lat, lon) in enumerate([(70, 24), (68, 14), (54, 350)]):
        grid.loc[{"lat": lat, "lon": lon}] = data.t2m.isel(station_id=station, step=[1]).values
    classic(grid.astype("float32").assign_attrs(units="K").transpose(..., "lat", "lon"), "grid.nc")

    folder("one-per-time")
    for run in range(3):
        one = data.t2m.isel(time=run, step=1).rename(time="forecast_reference_time", step="forecast_period")
        one = one.rename(number="realization").assign_coords(realization=4 * run + np.arange(4), time=RUNS[run] + STEPS[1])
        classic(one, f"one-per-time/{run}.nc")


def write_large(data):
    """Declares more values than are read whole, and fills only its first station and last two lead times."""
    for name, leads, stations in [("sparse.nc", 400, 100), ("oversized.nc", 2, 10**9)]:
        with netCDF4.Dataset(name, "w") as file:
            for dimension, length in dict(station=stations, time=len(RUNS), step=leads, number=4).items():
                file.createDimension(dimension, length)
            file.createVariable("time", "i4", ["time"])[:] = range(len(RUNS))
            file.createVariable("step", "i4", ["step"])[:] = [*range(49, 47 + leads), 24, 48]
            file["time"].units, file["step"].units = "days since 2021-03-01 12:00", "hours"
            for variable in ["t2m", "tp", "obs"]:
                shape = data.get(variable, data.t2m).dims[1:]
                chunks = (1, len(RUNS), 2, 4)[: len(shape) + 1]
                values = file.createVariable(variable, "f4", ["station", *shape], zlib=True, chunksizes=chunks)
                values[0, :, -2:] = data.get(variable, data.t2m).values[0]


def write_hub():
    """Two models' quantiles for one week, with the types that the hubverse's tools write."""
    issued = np.datetime64("2024-01-06")
    rows = [
        (model, issued.item(), horizon, (issued + 7 * horizon).item(), "01", "quantile", level, 40 * level + horizon + bias)
        for bias, model in enumerate(["a-x", "b-y"])
        for horizon in (0, 1)
        for level in (0.25, 0.75)
    ]
    names = ["model_id", "reference_date", "horizon", "target_end_date", "location", "output_type", "output_type_id", "value"]
    pq.write_table(pa.table(list(map(list, zip(*rows))), names=names), "hub.parquet")


def write_parquet(data):
    long, wide = long_table(data), wide_table(data)
    long.astype({"station": "category"}).to_parquet("long.parquet", compression="snappy", row_group_size=200)
    indexed = wide.assign(time=wide.time.dt.tz_localize("UTC").dt.as_unit("ns"), step=wide.step.dt.as_unit("s"))
    indexed.astype({"0": "float32"}).set_index(["time", "station"]).to_parquet("indexed.parquet", compression="gzip")
    encodings = {"number": "DELTA_BINARY_PACKED", "time": "DELTA_BINARY_PACKED", "t2m": "BYTE_STREAM_SPLIT"}
    second_version = dict(use_dictionary=False, data_page_version="2.0", write_page_checksum=True)
    long.astype({"number": "int32"}).assign(checked=True).to_parquet(
        "delta.parquet", compression="zstd", column_encoding={**encodings, "station": "DELTA_BYTE_ARRAY"}, **second_version
    )
    plain = dict(use_dictionary=False, store_schema=False, write_statistics=False, data_page_version="2.0")
    few = long[long.time < RUNS[2]].assign(step=lambda own: own.step // pd.Timedelta("1h"))
    few.to_parquet("plain.parquet", compression=None, column_encoding={**encodings, "station": "DELTA_LENGTH_BYTE_ARRAY"}, **plain)

    exact = [None if np.isnan(value) else decimal.Decimal(f"{value:.2f}") for value in wide.obs]
    spark = wide.assign(obs=exact, valid_date=(wide.time + wide.step).dt.date, tags=[[1, 2]] * len(wide))
    spark = pa.Table.from_pandas(spark.drop(columns="step").rename(columns={"time": "issued"}))
    pq.write_table(spark, "spark.parquet", compression="lz4", use_deprecated_int96_timestamps=True, store_schema=False)
    pd.DataFrame({"obs": np.zeros(4_000_001)}).to_parquet("oversized.parquet", compression="zstd")
    wide.to_parquet("brotli.parquet", compression="brotli", store_schema=False)

    parts = long.assign(lead_hours=long.step // pd.Timedelta("1h")).drop(columns="step").rename(columns={"time": "issued"})
    parts.to_parquet(folder("parts"), partition_cols=["lead_hours", "station"], basename_template="{i}.parquet")


data = simulate()
for write in [write_text, write_benchmark, write_encodings, write_layouts, write_large, write_parquet]:
    write(data)
write_hub()
