import { makeModel } from "../export/model";
import { Download } from "../parts/download";
import { keyOf } from "../parts/terms";

export function SaveModel({ id }: { id: string }) {
  return (
    <Download
      label="Save model"
      about={`A file with ${keyOf(id).label}, fitted to all the data. Drop it here with a new run to get that run's forecast.`}
      name={`${id.replace(/[^\w-]+/g, "-")}.poolcast`}
      make={(backtest) => makeModel(backtest, id)}
    />
  );
}
