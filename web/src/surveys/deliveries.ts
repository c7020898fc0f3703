// Sends deliveries, which go on while the user looks at other pages.
import { refresh } from '../api/answers';
import { answer, api, type Got } from '../api/client';
import { upload } from '../api/files';
import { Kept } from '../kept';

export const purposes = {
  road: 'A survey of a road',
  rail: 'A survey of a railway',
  truss: 'A survey of a truss bridge',
  bridge: 'A survey of a concrete bridge',
  inspection: 'An inspection scan of a known bridge',
  model: 'An IFC model or a design alignment',
  inventory: 'An inventory or element conditions',
};

export type Purpose = keyof typeof purposes;

export interface Delivery {
  purpose: Purpose;
  asset: string;
  files: File[];
  trajectory?: File;
  date?: string;
  crs?: string;
  inspector?: string;
  /** Of a model or a design. */
  alignment?: string;
  kind?: string;
  replace: boolean;
}

/** A delivery that has not become a survey, because it is on its way, was refused, or is of another kind. */
export interface Transfer {
  key: number;
  delivery: Delivery;
  sent: number;
  total: number;
  stop: AbortController;
  error?: string;
  imported?: Got<'AssetRevision'>;
  inventory?: Got<'InventoryImport'>;
}

export const transfers = new Kept<Transfer>();

/** The latest first. The server knows the rest of each. */
export const surveys = new Kept<{ id: string; asset: string; started: string }>('infratwin.surveys');

const mostSurveys = 30;
let lastKey = 0;

export const isUnderWay = (transfer: Transfer) => !transfer.error && !transfer.imported && !transfer.inventory;

export function dismiss({ key, stop }: Transfer) {
  stop.abort();
  transfers.change(all => all.filter(each => each.key !== key));
}

addEventListener('beforeunload', event => transfers.get().some(isUnderWay) && event.preventDefault());

/** Sending the same again goes on from the chunks that have arrived. */
export async function send(delivery: Delivery) {
  const files = [...delivery.files, ...(delivery.trajectory ? [delivery.trajectory] : [])];
  const total = files.reduce((sum, file) => sum + file.size, 0);
  const transfer: Transfer = { key: ++lastKey, delivery, sent: 0, total, stop: new AbortController() };
  const tell = (news: Partial<Transfer>) =>
    transfers.change(all => all.map(each => (each.key === transfer.key ? { ...each, ...news } : each)));
  transfers.change(all => [transfer, ...all]);
  try {
    const locations = new Map<File, string>();
    let before = 0;
    for (const file of files) {
      locations.set(file, await upload(file, sent => tell({ sent: before + sent }), transfer.stop.signal));
      before += file.size;
    }

    const news = await hand(delivery, file => locations.get(file)!);
    if (news) {
      tell(news);
    } else {
      dismiss(transfer);
    }

    await refresh();
  } catch (error) {
    tell({ error: (error as Error).message });
  }
}

async function hand(delivery: Delivery, at: (file: File) => string) {
  const { purpose, asset, files, trajectory, date, crs, inspector, replace, alignment } = delivery;
  if (purpose === 'inventory') {
    return { inventory: await answer(api.POST('/api/v1/inventories', { body: { file: at(files[0]!), date, crs } })) };
  }

  if (purpose === 'model') {
    const request = { params: { path: { name: asset } }, body: { files: files.map(at), crs, alignment, kind: delivery.kind } };
    return { imported: await answer(api.POST('/api/v1/assets/{name}/imports', request)) };
  }

  const [kind, inspection] = purpose === 'inspection' ? ['bridge', { inspector }] : [purpose, undefined];
  const body = { asset, kind, scans: files.map(at), trajectory: trajectory ? at(trajectory) : 'none', date, crs, replace, inspection };
  const { id } = await answer(api.POST('/api/v1/surveys', { body }));
  surveys.change(all => [{ id, asset, started: new Date().toISOString() }, ...all.filter(each => each.id !== id)].slice(0, mostSurveys));
}
