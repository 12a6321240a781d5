import { signal } from "@preact/signals";
import { render } from "preact";
import { loadModule } from "./engine/module";
import { CannotStart, Loading } from "./frame/opening";
import { keepForOffline } from "./offline/register";
import { Page } from "./page";
import init from "./pkg/poolcast";
import { keepWork, restore } from "./state/keeping";

import { startPredicting } from "./state/model";
import { until } from "./state/query";
import { showStatus } from "./state/status";
import { loadStored } from "./state/storage";
import { isPreparing, startStudying } from "./state/study";
import "./styles/index.css";

const HEAD_START_MS = 400;

async function loadWithProgress(root: HTMLElement) {
  const percent = signal(0);
  render(<Loading percent={percent} />, root);
  let response: Response | undefined;
  const module = await loadModule(
    (share) => (percent.value = Math.floor(100 * share)),
    (copy) => (response = copy),
  );
  return { module, response };
}

async function open(root: HTMLElement) {
  root.replaceChildren();
  try {
    const stored = loadStored().catch((fault: Error) => fault);
    const { module, response } = await loadWithProgress(root);
    await init({ module_or_path: module });
    restore(await stored);
    startStudying(module);
    startPredicting(module);
    keepWork();
    showStatus();
    // The first render keeps this thread busy for a while, so the workers get their orders before it.
    await Promise.race([until(() => !isPreparing.value), new Promise((resolve) => setTimeout(resolve, HEAD_START_MS))]);
    render(<Page />, root);
    keepForOffline(response);
  } catch (error) {
    document.documentElement.dataset.status = "error";
    render(<CannotStart error={error} />, root);
  }
}

open(document.getElementById("page") ?? document.body);
