import type { ComponentChildren } from "preact";
import { Actions } from "./frame/actions";
import { Colophon } from "./frame/colophon";
import { LeadStrip } from "./frame/lead-strip";
import { Messages, Notices } from "./frame/messages";
import { StatusBar } from "./frame/status-bar";
import icon from "./icon.svg?inline";
import { Fold } from "./parts/fold";
import { Hints } from "./parts/hints";
import { Glossary } from "./parts/terms";
import { DropVeil } from "./side/drop";
import { SettingsPanel } from "./side/settings";
import { SourcePanel } from "./side/source";
import { showView, viewId } from "./state/display";
import { isStale, shown } from "./state/study";
import { VIEWS, type View } from "./views";

function currentView() {
  return VIEWS.find(({ id }) => id === viewId.value) ?? VIEWS[0];
}

function Tabs() {
  return (
    <nav aria-label="Views">
      {VIEWS.map((view) => (
        <button
          key={view.id}
          type="button"
          aria-current={view === currentView() ? "page" : undefined}
          onClick={() => showView(view.id)}
        >
          {view.label}
        </button>
      ))}
    </nav>
  );
}

/** This is a component apart from the results, so that going stale does not render them again. */
function Fading({ children }: { children: ComponentChildren }) {
  return (
    <div class={isStale.value ? "view stale" : "view"} aria-busy={isStale.value}>
      {children}
    </div>
  );
}

function Body({ view: { Results, Content, needsObservations } }: { view: View }) {
  if (Content) {
    return (
      <div class="view">
        <Content />
      </div>
    );
  }
  const backtest = shown.value;
  if (needsObservations && backtest?.overview.scoredCases === 0) {
    return <p class="card aside">No forecast of this period has an observation yet. Forecast shows them.</p>;
  }
  return <Fading>{Results && backtest && <Results backtest={backtest} />}</Fading>;
}

function Main() {
  const view = currentView();
  return (
    <main tabIndex={-1}>
      <div class="top-bar">
        <Tabs />
        <StatusBar />
        {view.Results && <LeadStrip />}
      </div>
      <Messages />
      <div class="question">
        <h2>{view.question}</h2>
        {view.Offer && shown.value && <view.Offer backtest={shown.value} />}
      </div>
      <Body key={view.id} view={view} />
      <Fold title="Abbreviations">
        <Glossary />
      </Fold>
      <Colophon />
    </main>
  );
}

export function Page() {
  return (
    <>
      <header class="masthead">
        <button type="button" class="skip" onClick={() => document.querySelector("main")?.focus()}>
          Skip to the results
        </button>
        <h1>
          <img src={icon} alt="" />
          Poolcast
        </h1>
        <p>Turns ensemble forecasts into calibrated probabilities, and shows which method deserves your trust.</p>
        <Actions />
      </header>
      <aside aria-label="Data and settings">
        <SourcePanel />
        <SettingsPanel />
      </aside>
      <Main />
      <Notices />
      <Hints />
      <DropVeil />
    </>
  );
}
