import { useQuery } from '@tanstack/react-query';
import { lasting } from '../api/answers';
import type { Got } from '../api/client';
import { attachment, isPhoto } from '../api/files';
import { useView } from '../asset/view';
import { bytes } from '../format';
import { Download } from '../ui/Parts';
import { Loading } from '../ui/States';

type Attached = Got<'AttachedFile'> & { date?: string };

export function Attachments({ files }: { files: Attached[] }) {
  const asset = useView().of.name;
  return files.map(file => (
    <figure key={`${file.hash} ${file.date}`} className="attachment">
      {isPhoto(file.name) && <Photo asset={asset} file={file} />}
      <figcaption className="spread">
        <Download name={file.name} fetch={() => attachment(asset, file.hash)} />
        <small>
          {file.date} {bytes(file.length)}
        </small>
      </figcaption>
    </figure>
  ));
}

/** It is decoded and painted, so whatever the file holds, it never has an address that could be opened as a page. */
function Photo({ asset, file }: { asset: string; file: Attached }) {
  const { data, error } = useQuery({
    queryKey: ['revision', asset, 'photo', file.hash],
    queryFn: async () => createImageBitmap(await attachment(asset, file.hash), { resizeWidth: 900, resizeQuality: 'high' }),
    ...lasting,
  });
  return error ? (
    <p className="quiet">This cannot be shown as a picture.</p>
  ) : !data ? (
    <Loading />
  ) : (
    <canvas
      width={data.width}
      height={data.height}
      role="img"
      aria-label={`Photo ${file.name}`}
      ref={canvas => canvas?.getContext('2d')?.drawImage(data, 0, 0)}
    />
  );
}
