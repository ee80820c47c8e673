import { useEffect, useState } from "preact/hooks";
import { number } from "../words.js";
import type { Example } from "./examples.js";
import type { Source } from "./submission.js";

const PASTED = "Pasted";

export const sourceOf = ({ name, text, choices }: Example): Source => ({ name, file: new Blob([text()]), choices });

interface Props {
  readonly examples: readonly Example[];
  readonly source: Source;
  readonly onPick: (source: Source) => void;
}

export function SourcePicker({ examples, source, onPick }: Props) {
  const [isDragging, setDragging] = useState(false);
  const [text, setText] = useState("");
  const isOwnFile = source.file instanceof File;

  const pickText = (pasted: string) => {
    setText(pasted);
    onPick({ name: PASTED, file: new Blob([pasted]) });
  };
  const pickFile = (file: File | undefined) =>
    file && onPick({ name: file.name.replace(/(?<=.)\.\w+(\.gz)?$/, ""), file });

  // The whole window takes drops, since the browser would leave the page to open a file that missed the target.
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const onDrag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(event.type === "dragover");
      if (event.type === "drop") pickFile(event.dataTransfer.files[0]);
    };
    const onPaste = ({ clipboardData, target }: ClipboardEvent) => {
      const isInField = target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement;
      if (clipboardData?.files.length && !clipboardData.getData("text")) pickFile(clipboardData.files[0]);
      else if (!isInField && clipboardData?.getData("text")) pickText(clipboardData.getData("text"));
    };
    for (const name of ["dragover", "dragleave", "drop"] as const) window.addEventListener(name, onDrag, { signal });
    window.addEventListener("paste", onPaste, { signal });
    return () => listening.abort();
  });

  return (
    <section class="card">
      <h2>Stops</h2>
      <label class={`drop ${isDragging || isOwnFile ? "chosen" : ""}`}>
        <input
          type="file"
          class="unseen"
          aria-label="A file of your own"
          onChange={({ currentTarget }) => {
            pickFile(currentTarget.files?.[0]);
            currentTarget.value = "";
          }}
        />
        <strong>{source.file instanceof File ? source.file.name : "Drop your spreadsheet, or choose a file"}</strong>
        <small>
          {isOwnFile
            ? `${number(source.file.size)} bytes`
            : "xlsx or CSV, with latitudes and longitudes. KML, GPX, GeoJSON, TSPLIB and matrices work too"}
        </small>
      </label>
      <label class="field">
        Or paste it
        <textarea
          rows={2}
          class={!isOwnFile && source.name === PASTED ? "chosen" : undefined}
          spellcheck={false}
          placeholder={"id,lat,lon\nDepot,48.41,15.61"}
          value={text}
          onInput={({ currentTarget }) => pickText(currentTarget.value)}
        />
      </label>
      <fieldset class="choices">
        <legend>Or try an example</legend>
        {examples.map((example) => (
          <label key={example.name} class="choice">
            <input
              type="radio"
              name="example"
              checked={!isOwnFile && source.name === example.name}
              onChange={() => onPick(sourceOf(example))}
            />
            <span>
              <strong>{example.name}</strong>
              <small>{example.note}</small>
            </span>
          </label>
        ))}
      </fieldset>
    </section>
  );
}
