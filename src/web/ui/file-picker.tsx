import type { VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import { listed } from '../../core/wording.js';
import { PICKERS, type FileKind } from '../settings/files.js';
import { chosenFiles, droppedFiles } from './given.js';
import { usePage } from './page.js';

/** A place to drop files, which is also a button that asks for them. */
export function FilePicker({ kind }: { kind: FileKind }): VNode {
  const [id, { files, take, clear }] = [useId(), usePage()];
  const [isOver, setOver] = useState(false);
  const [{ label, help, takesSeveral }, names] = [PICKERS[kind], files[kind]?.map(({ name }) => name)];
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
          if (event.dataTransfer?.files.length) take(droppedFiles(event.dataTransfer), kind);
        }}
      >
        <input
          type="file"
          multiple={takesSeveral}
          aria-label={label}
          aria-describedby={id}
          onChange={({ currentTarget }) => {
            if (currentTarget.files?.length) take(chosenFiles(currentTarget.files), kind);
            // Choosing the same file again, once it is mended, must count as a change.
            currentTarget.value = '';
          }}
        />
        <strong>{label}</strong>
        <span>{names ? listed(names, 3) : 'Drop here, or click to choose'}</span>
      </label>
      <small id={id}>{help}</small>
      {names && (
        <button type="button" onClick={() => clear(kind)}>
          {kind === 'prices' ? 'Use the synthetic market' : `Remove the ${label.toLowerCase()}`}
        </button>
      )}
    </div>
  );
}
