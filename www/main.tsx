import { compileEngine } from "./engine/module";
import init from "./pkg/poolcast";

await init({ module_or_path: await compileEngine() });
document.documentElement.dataset.status = "done";
