// The Learn view: the list of lessons, the open lesson's words, and the presentation mode.
import { signal } from "@preact/signals";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { copyLink } from "../frame/actions";
import { Glossed } from "../parts/terms";
import { viewId } from "../state/display";
import { source } from "../state/inputs";
import { useWaiting } from "../state/status";
import { Desk } from "./desk";
import { LESSONS, type Lesson } from "./lessons";
import { lessonLink } from "./link";
import { Stage } from "./stage";
import { isPresenting, lesson } from "./state";

/** A presentation is laid out for this window, and magnified to fill the real one. */
const SLIDE = { width: 1000, height: 635 };
const LEAST_ZOOM = 1.1;
/** Browsers refuse to change the address as often as a slider moves. */
const ADDRESS_DELAY = 350;

function fittingZoom() {
  return Math.max(LEAST_ZOOM, Math.min(innerWidth / SLIDE.width, innerHeight / SLIDE.height));
}

const slideZoom = signal(fittingZoom());
addEventListener("resize", () => (slideZoom.value = fittingZoom()));

function writeAddress() {
  history.replaceState(null, "", lessonLink.value);
}

/** This is a component of its own, so that a moving knob does not render the lesson's words again. */
function Address() {
  const link = lessonLink.value;
  const [written, setWritten] = useState("");
  useWaiting(written !== link);
  useLayoutEffect(() => {
    const timer = setTimeout(() => {
      writeAddress();
      setWritten(link);
    }, ADDRESS_DELAY);
    return () => clearTimeout(timer);
  }, [link]);
  return null;
}

function share() {
  writeAddress();
  copyLink("It opens this lesson as it stands now.");
}

function LessonList() {
  return (
    <ol class="lesson-list" aria-label="Lessons">
      {LESSONS.map((listed, index) => (
        <li key={listed.id}>
          <button
            type="button"
            aria-label={`${index + 1} ${listed.label}`}
            aria-current={listed === lesson.value ? "step" : undefined}
            onClick={() => (lesson.value = listed)}
          >
            <b>{index + 1}</b> <span>{listed.label}</span>
          </button>
        </li>
      ))}
    </ol>
  );
}

function Words({ of: { text, question, answer } }: { of: Lesson }) {
  return (
    <div class="words">
      <p class="explanation">
        <Glossed text={text} />
      </p>
      <div class="try">
        <p>
          <b>Try it.</b> {question}
        </p>
        <details>
          <summary>Answer</summary>
          {answer}
        </details>
      </div>
    </div>
  );
}

export function LearnView() {
  const [open, presents] = [lesson.value, isPresenting.value];
  const zoom = presents ? slideZoom.value : 1;
  // Files that are dropped on a lesson are meant to be looked at.
  useLayoutEffect(() => {
    const before = source.peek();
    return source.subscribe((next) => {
      if (next !== before && next.kind === "files") viewId.value = "scores";
    });
  }, []);
  const toggle = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => {
    if (!presents) return;
    const leave = ({ key }: KeyboardEvent) => {
      if (key !== "Escape") return;
      isPresenting.value = false;
      toggle.current?.focus();
    };
    scrollTo(0, 0);
    addEventListener("keydown", leave);
    return () => removeEventListener("keydown", leave);
  }, [presents]);
  return (
    <div class={presents ? "learn presenting" : "learn"} style={{ "--zoom": zoom }}>
      <header>
        <LessonList />
        <div class="buttons">
          {!presents && (
            <button type="button" onClick={share}>
              Copy link
            </button>
          )}
          <button type="button" ref={toggle} onClick={() => (isPresenting.value = !presents)}>
            {presents ? "Stop presenting" : "Present"}
          </button>
        </div>
        <h2>{open.title}</h2>
      </header>
      <Words key={`words of ${open.id}`} of={open} />
      <Stage key={`stage of ${open.id}`} zoom={zoom} />
      <Desk key={`desk of ${open.id}`} />
      <Address />
    </div>
  );
}
