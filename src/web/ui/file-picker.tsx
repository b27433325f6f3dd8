import type { VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import { listed } from '../../core/wording.js';

interface Props {
  label: string;
  help: string;
  /** The words on the button that takes the files away again. */
  clear: string;
  multiple?: boolean;
  files: File[];
  onChange(files: File[]): void;
}

/** A place to drop files, which is also a button that asks for them. */
export function FilePicker({ label, help, clear, multiple, files, onChange }: Props): VNode {
  const id = useId();
  const [isOver, setOver] = useState(false);
  const take = (list: FileList | null | undefined): void => {
    if (list?.length) onChange([...list].slice(0, multiple ? undefined : 1));
  };
  return (
    <div class="picker">
      <label
        class={isOver ? 'over' : ''}
        onDragOver={() => setOver(true)}
        onDragLeave={() => setOver(false)}
        onDrop={(event) => {
          event.preventDefault();
          event.stopPropagation();
          setOver(false);
          take(event.dataTransfer?.files);
        }}
      >
        <input
          type="file"
          multiple={multiple}
          aria-label={label}
          aria-describedby={id}
          onChange={({ currentTarget }) => {
            take(currentTarget.files);
            // Choosing the same file again, once it is mended, must count as a change.
            currentTarget.value = '';
          }}
        />
        <strong>{label}</strong>
        <span>
          {files.length > 0
            ? listed(
                files.map(({ name }) => name),
                3,
              )
            : 'Drop here, or click to choose'}
        </span>
      </label>
      <small id={id}>{help}</small>
      {files.length > 0 && (
        <button type="button" onClick={() => onChange([])}>
          {clear}
        </button>
      )}
    </div>
  );
}
