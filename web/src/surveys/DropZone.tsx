import { Upload } from 'lucide-react';
import { useState } from 'react';

/** Takes files and whole folders, less what is hidden in them. */
export function DropZone({ onFiles }: { onFiles(files: File[]): void }) {
  const [isOver, setOver] = useState(false);
  async function drop({ items, files }: DataTransfer) {
    const entries = [...items].flatMap(item => item.webkitGetAsEntry() ?? []);
    onFiles(entries.length ? (await Promise.all(entries.map(filesIn))).flat() : [...files]);
  }

  return (
    <label
      className={isOver ? 'drop over' : 'drop'}
      onDragOver={event => {
        event.preventDefault();
        setOver(true);
      }}
      onDragLeave={() => setOver(false)}
      onDrop={event => {
        event.preventDefault();
        setOver(false);
        void drop(event.dataTransfer);
      }}
    >
      <Upload aria-hidden />
      <strong>Drag files or a folder here, or choose files</strong>
      <small>LAS, LAZ, E57, PLY or text, with a trajectory if there is one; IFC or LandXML; an inventory</small>
      <input
        className="unseen"
        type="file"
        multiple
        onChange={({ target }) => {
          onFiles([...(target.files ?? [])]);
          target.value = '';
        }}
      />
    </label>
  );
}

async function filesIn(entry: FileSystemEntry): Promise<File[]> {
  if (entry.name.startsWith('.')) {
    return [];
  }

  if (entry.isFile) {
    return [await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))];
  }

  // A folder gives its entries some at a time.
  const [reader, found] = [(entry as FileSystemDirectoryEntry).createReader(), [] as FileSystemEntry[]];
  const more = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
  for (let some = await more(); some.length > 0; some = await more()) {
    found.push(...some);
  }

  return (await Promise.all(found.map(filesIn))).flat();
}
