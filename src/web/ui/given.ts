// The files and folders of a drop, or of a file dialog.
import type { Given } from '../settings/files.js';

let count = 0;

/** In the order in which the command line reads a folder. */
const numbered = (given: Omit<Given, 'id'>[]): Given[] =>
  given.toSorted((a, b) => (a.name < b.name ? -1 : 1)).map((each) => ({ ...each, id: ++count }));

export const chosenFiles = async (files: FileList): Promise<Given[]> =>
  numbered([...files].map((file) => ({ name: file.name, content: file })));

/** A folder's own files. As on the command line, the folders inside it are passed over. */
async function filesIn(folder: FileSystemDirectoryEntry): Promise<File[]> {
  const [reader, entries] = [folder.createReader(), [] as FileSystemEntry[]];
  // The browser gives the entries in batches, and then an empty one.
  for (let before = -1; before < entries.length;) {
    before = entries.length;
    entries.push(...(await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject))));
  }
  const files = entries.filter((entry): entry is FileSystemFileEntry => entry.isFile);
  return Promise.all(files.map((entry) => new Promise<File>((resolve, reject) => entry.file(resolve, reject))));
}

/** It must be called while the event lasts, after which the browser empties the transfer. */
export async function droppedFiles({ items }: DataTransfer): Promise<Given[]> {
  const given = [...items]
    .filter(({ kind }) => kind === 'file')
    .map(async (item) => {
      const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()!];
      return { name: file.name, content: entry?.isDirectory ? await filesIn(entry as FileSystemDirectoryEntry) : file };
    });
  return numbered(await Promise.all(given));
}
