import { useState } from "preact/hooks";
import { count } from "../parts/format";
import type { GroupReport } from "../pkg/poolcast";
import { assign, RangeForm } from "./data-range";

export function Groups({ groups }: { groups: GroupReport[] }) {
  const [name, setName] = useState("");
  const members = groups.flatMap((group) => group.members);
  return (
    <article class="card" id="groups">
      <header>
        <h2>
          {count(members.length, "member")} in {count(groups.length, "group")}
        </h2>
      </header>
      <dl class="glossary">
        {groups.map((group) => (
          <div key={group.name}>
            <dt>{group.name}</dt>
            <dd>{group.members.join(", ")}</dd>
          </div>
        ))}
      </dl>
      <RangeForm
        noun="member"
        names={members}
        action={name.trim() ? "Make them one group" : "Let each stand alone"}
        onApply={(from, end) => assign("group", members.slice(from, end), name.replaceAll("=", "").trim())}
      >
        <label class="control">
          Name of the group
          <input type="text" value={name} onInput={(event) => setName(event.currentTarget.value)} />
        </label>
      </RangeForm>
      <p class="caption">
        Members that differ only by chance, such as perturbed runs of one model, belong in one group and share a slope.
      </p>
    </article>
  );
}
